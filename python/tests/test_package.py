"""What the installed package says about itself."""

from importlib.metadata import distribution

import pytest
from support import PYTHON


@pytest.mark.parametrize("name", ["LICENSE-APACHE", "LICENSE-MIT"])
def test_it_carries_the_licences_of_the_project(name):
    assert f"licenses/{name}" in distribution("anystar").metadata.get_all("License-File")
    assert distribution("anystar").read_text(f"licenses/licenses/{name}") == (PYTHON.parent / name).read_text()


def test_it_has_a_description():
    metadata = distribution("anystar").metadata
    assert metadata["Description-Content-Type"].startswith("text/markdown")
    assert metadata["Description"].strip() == (PYTHON / "DESCRIPTION.md").read_text().strip()
