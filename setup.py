from setuptools import setup

# Old and new setuptools disagree on how pyproject.toml spells the licence. The rest is there.
setup(license="GPL-2.0-or-later")
