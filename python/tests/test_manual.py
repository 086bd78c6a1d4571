import re

import matplotlib
import pytest

matplotlib.use("Agg")


def run_page(page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
        exec(block, names)
    return names


@pytest.mark.filterwarnings("ignore::pycoca.CoCAWarning", "ignore::FutureWarning")
def test_the_manual_s_code_runs(root, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(root / "data")
    monkeypatch.chdir(tmp_path)
    assert run_page(root / "README.md")["scores"].shape == (40, 2)
    names = run_page(root / "docs/python.md")
    assert names["agreement"].p_value == 0.001
    assert names["mdata"].obsm["X_coca"].shape == (40, 3)
    assert (tmp_path / "scores.png").stat().st_size > 0
