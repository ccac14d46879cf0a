import shutil

import pytest
import yaml
from playwright.sync_api import sync_playwright
from support import snakemake

QUIET = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
STUDY = {
    "title": "<script>document.title = 'ran'</script> & \"quotes\"",
    "plate": {
        "resolution": "coarse",
        "material": {"name": "=1+1 <i>$x$</i>", "conductivity": 202, "density": 2700},
    },
    "sweep": {"diameter": ["50 cm", "90 cm"], "thickness": ["8 mm", "45 mm"]},
    "optimize": {
        "diameter": ["40 cm", "100 cm"],
        "thickness": ["5 mm", "50 mm"],
        "sensitivity": False,
    },
}


@pytest.fixture(scope="session")
def study():
    return STUDY


@pytest.fixture(scope="session")
def run_study():
    def run(folder, stated, status=0):
        (folder / "study.yaml").write_text(yaml.safe_dump(stated), encoding="utf-8")
        snakemake("--cores", 2, "--configfile", "study.yaml", cwd=folder, status=status)
        return folder / "results"

    return run


@pytest.fixture(scope="session")
def solved(tmp_path_factory, run_study):
    """Return the results of a small sweep and optimisation, which no test may change."""
    return run_study(tmp_path_factory.mktemp("solved"), STUDY)


@pytest.fixture
def moved(solved, tmp_path):
    """Copy those results to a folder that their records know nothing of."""
    return shutil.copytree(solved, tmp_path / "results")


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "the report is tested in Chromium, which 'make test' installs"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    """Open a report as a client would, alone in a folder. It must stay silent and offline."""
    complaints, pages = [], []

    def open_page(results, width=1280):
        address = shutil.copy(results / "report.html", tmp_path / "mailed.html").as_uri()
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on(
            "request",
            lambda r: r.url.startswith((address, "data:")) or complaints.append(r.url),
        )
        page.goto(address)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not complaints
