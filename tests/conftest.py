import gc
import os
import shutil
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")
# As the command line does.
gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def compile_cache(tmp_path_factory):
    """One cache for the whole test run, workers and subprocesses included, and never the user's."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    os.environ.setdefault("EVENTSIM_CACHE", str(shared / "compile-cache"))


@pytest.fixture(scope="session", autouse=True)
def compile_without_helpers():
    """The other tests have the other cores. Commands still start helpers, which tests them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("eventsim._internal.engine.compiled.build._MOST_CORES", 1)
        yield


@pytest.fixture(params=["compiled", "python"])
def engine(request):
    return request.param


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working directory, outside the checkout."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def chromium():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium):
    """Opens a page from disk. It must log no error, and ask for nothing but itself."""
    context = chromium.new_context(locale="en-CA", offline=True)
    faults = []

    def open_page(path, fragment="", width=1300):
        page, url = context.new_page(), Path(path).resolve().as_uri()
        allowed = (url, "blob:", "data:")
        page.on("request", lambda each: each.url.startswith(allowed) or faults.append(each.url))
        page.on("console", lambda each: each.type in ("error", "warning") and faults.append(each))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda each: (faults.append(each.message), each.dismiss()))
        page.set_viewport_size({"width": width, "height": 1000})
        page.goto(f"{url}#{fragment}")
        return page

    yield open_page
    context.close()
    assert not [str(each) for each in faults]
