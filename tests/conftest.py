import pytest
from hypothesis import HealthCheck, settings

import sage_tdring  # noqa: F401  (Sage must be imported as a whole, first)

from .guards import watch_for_unguarded_calls

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def every_way_into_pari_is_guarded():
    with pytest.MonkeyPatch.context() as monkeypatch:
        unguarded = watch_for_unguarded_calls(monkeypatch)
        yield
    assert not unguarded
