"""Sphinx settings. Run ``make doc``, which supplies Sage."""

import inspect
from pathlib import Path

from sage_tdring import TotallyDegenerateRing, __version__, families, survey

project = "sage_tdring"
release = version = __version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "text"
html_show_copyright = False
html_theme_options = {
    "page_width": "1300px",
    "body_max_width": "none",
    "code_font_size": "0.85em",
    "sidebar_width": "230px",
}
mathjax3_config = {"tex": {"macros": {"ZZ": r"\mathbf{Z}", "QQ": r"\mathbf{Q}", "GF": [r"\mathbf{F}_{#1}", 1]}}}

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
toc_object_entries = False


def draw_pictures(app):
    folder = Path(app.srcdir).parent / ".build" / "pictures"
    folder.mkdir(parents=True, exist_ok=True)
    TotallyDegenerateRing([0, 5, 12]).overorders().poset().plot().save(str(folder / "poset.png"))
    results = survey([*families.root_sets(3, 60), *families.root_sets(4, 20)], progress=False)
    results.plot_class_numbers(ymax=1.1).save(str(folder / "class_numbers.png"))
    results.plot_monoid_sizes().save(str(folder / "monoid_sizes.png"))


def unwrap_cached_methods(app):
    """Give autodoc the plain function: a ``cached_method`` hides its signature."""
    import sage_tdring

    modules = [module for _, module in inspect.getmembers(sage_tdring, inspect.ismodule)]
    for cls in {cls for module in modules for _, cls in inspect.getmembers(module, inspect.isclass)}:
        if cls.__module__.startswith("sage_tdring"):
            for name, member in list(vars(cls).items()):
                if type(member).__name__ == "CachedMethod":
                    setattr(cls, name, getattr(cls, name).f)


def skip_members_of_sage(app, what, name, member, skip, options):
    """Keep what is inherited from this package's private bases, but not from Sage."""
    return skip or not str(getattr(member, "__module__", "")).startswith("sage_tdring") or name == "Element"


def setup(app):
    app.connect("builder-inited", draw_pictures)
    app.connect("builder-inited", unwrap_cached_methods)
    app.connect("autodoc-skip-member", skip_members_of_sage)
