from typing import Any

class Parent:
    Element: Any
    element_class: Any
    _assign_names: Any
    _unset_coercions_used: Any
    an_element: Any
    base_ring: Any
    coerce: Any
    coerce_embedding: Any
    first: Any
    gens: Any
    has_coerce_map_from: Any
    hom: Any
    is_abelian: Any
    is_finite: Any
    latex_variable_names: Any
    one: Any
    prod: Any
    register_embedding: Any
    sum: Any
    variable_name: Any
    variable_names: Any
    zero: Any
    def __init__(self, *args: Any, **options: Any) -> None: ...
    def __call__(self, *args: Any, **options: Any) -> Any: ...
    def __contains__(self, x: Any) -> bool: ...
