"""The examples in the README and docs run, and their links lead somewhere."""

import math
import re
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import pandas as pd
import pytest
import yaml
from histories import estimated, illness_and_death
from scipy import stats
from support import (
    ROOT,
    SHARED,
    assert_near,
    blocks,
    cell,
    cli,
    needs_shared,
    on_both_engines,
    write,
)

import eventsim
from eventsim._internal.scenario.scenario import load

EXAMPLES = ROOT / "docs" / "examples"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readme(folder):
    module, script = blocks("README.md", "python")
    assert module == (EXAMPLES / "constant_mortality.py").read_text()
    assert len(module.splitlines()) <= 15
    write("constant_mortality.py", module)
    namespace = {}
    exec(script, namespace)
    assert namespace["results"].info["engine"] == "compiled"
    assert_near(cell(namespace["results"], "lives", "life_expectancy"), 40)
    write("mine.yaml", blocks("README.md", "yaml")[0])
    cli("run", "mine.yaml")
    assert_near(cell(eventsim.open_run("runs/mine"), "lives", "life_expectancy"), 40)


def save_files(page):
    """Each block that follows the name of its file, as in "Save this as `a.py`:"."""
    text = (ROOT / page).read_text(encoding="utf-8")
    for name, content in re.findall(r"`([\w/]+\.\w+)`:\n\n```\w+\n(.*?)```", text, re.DOTALL):
        write(name, content)


def test_the_tutorial(folder):
    page = "docs/tutorial.md"
    save_files(page)
    run_commands(page)
    said = list(map(float, re.findall(r"about (\d+\.\d)", (ROOT / page).read_text("utf-8"))))
    first, base = (
        cell(eventsim.open_run(f"runs/{n}"), "lives", "life_expectancy") for n in ("first", "base")
    )
    young, old = math.exp(-0.12), math.exp(-0.52)
    assert_near(first, (1 - young) / 0.002 + (young - old) / 0.02 + old / 0.12)
    gain = pd.read_csv("campaign/tables/lives.csv").iloc[0]
    assert said == pytest.approx([first.value, base.value, gain["difference"]], abs=0.051)
    assert gain["difference_se"] < base.se / 3
    assert pd.read_csv("campaign/winners.csv").query("measure == 'losers'")["value"].max() == 0
    assert (folder / "runs/base/biographies.html").is_file()


def test_the_common_tasks(folder):
    page = "docs/tasks.md"
    save_files(page)
    country, _, care = (shlex.split(each)[1:] for each in blocks(page, "sh"))
    cli(*country)
    young, old = math.exp(-0.12), math.exp(-0.42)
    found = cell(
        eventsim.open_run("runs/country"), "life_expectancy", "life_expectancy", sex="female"
    )
    assert_near(found, (1 - young) / 0.002 + (young - old) / 0.015 + old / 0.1)
    cli(*care, "--cases", 5000)
    deaths = pd.read_csv("care/tables/deaths_by_age.csv").query("measure == 'deaths'")
    assert deaths.query("difference != 0")["age"].iloc[0] == "65"
    assert (pd.read_csv("care/outcomes.csv")["difference"] > 2).all()
    assert load("oas_68.yaml").parameters["oas.age"].steps.values[-1] == 68


@pytest.mark.slow
def test_the_task_of_raising_the_oas_age(folder):
    save_files("docs/tasks.md")
    cli(*shlex.split(blocks("docs/tasks.md", "sh")[1])[1:])
    found = pd.read_csv("oas/winners.csv").query("outcome == 'lifetime_income' and group == 'all'")
    shares = found.set_index("measure")["value"]
    assert shares["losers"] > 0.5 > 10 * shares["winners"]


def test_the_page_on_modgen(folder):
    save_files("docs/modgen.md")
    run_commands("docs/modgen.md")
    assert cell(eventsim.open_run("runs/mine"), "life_expectancy", "life_expectancy").value < 90
    assert (folder / "tables/T05_CohortFertility.csv").is_file()


def test_the_readme_lists_every_page():
    text = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in text] == []


def test_tobacco(folder):
    shutil.copytree(EXAMPLES, "examples")
    results = eventsim.run("examples/tobacco.yaml")
    assert cell(results, "smokers", "prevalence", age="0-14").value == 0
    assert 0.2 < cell(results, "smokers", "prevalence", age="25-64").value < 0.23


def test_the_pages_on_modules_and_tables(folder):
    imports = "from eventsim import *\nfrom eventsim_models.cohort import Mortality\n"
    code = blocks("docs/modules.md", "python") + blocks("docs/tables.md", "python")
    write("pages.py", imports + "\n".join(code))
    results = on_both_engines("mortality", "pages.py", cases=20, start=1970)
    assert cell(results, "employment", "rate", year=2000, sex="all", age="30-34").value == 0


@pytest.mark.parametrize(
    "page", ["scenarios", "tables", "populations", pytest.param("files", marks=needs_shared)]
)
def test_the_scenarios_on_a_page(page, folder):
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    if page == "files":
        for download in (SHARED / "data" / "raw_downloads").iterdir():
            shutil.copyfile(download, download.name)
    write("my_life_table.csv", "sex,age,qx\nF,0+,0.01\nM,0+,0.02")
    write("start.csv", "age,F,M\n0+,0.01,0.02")
    write("people.csv", blocks("docs/populations.md", "text")[0])
    save_files(f"docs/{page}.md")
    for block in blocks(f"docs/{page}.md", "yaml"):
        write("s.yaml", block if "extends" in block else f"extends: tobacco.yaml\n{block}")
        assert eventsim.run("s.yaml", cases=100).info["counts"]["people"] == 100
    if page == "populations":
        run_commands("docs/populations.md", "--cases", 100)
        totals = pd.read_csv("aged/tables/people.csv").groupby("aged_to")["value"].sum()
        assert totals.tolist() == pytest.approx([4100, 4550])


def test_the_commands_on_the_page_on_scenarios(folder):
    for line in blocks("docs/scenarios.md", "sh")[0].splitlines():
        assert "1,000 cases" in cli(*shlex.split(line)[1:], "--cases", 1000)


def test_the_page_on_calibration(folder):
    write("mine.yaml", blocks("docs/calibration.md", "yaml")[0])
    write("observed.csv", "sex,life_expectancy\nfemale,84\nmale,79.5")
    for line in blocks("docs/calibration.md", "sh")[0].splitlines():
        output = cli(*shlex.split(line)[1:])
    assert "reaching_65" in output.split("Held out")[1]
    fitted = cell(eventsim.open_run("runs/base"), "life_expectancy", "life_expectancy", sex="male")
    assert fitted.value == pytest.approx(79.5, abs=0.1)
    write("poverty.py", "from eventsim import *\n" + blocks("docs/calibration.md", "python")[0])
    results = eventsim.run(modules=["poverty.py"], set={"end": 1}, cases=20_000)
    assert_near(cell(results, "incomes", "poor"), stats.norm.cdf(math.log(0.5) / 0.7))


def test_the_page_on_canadas_economy(folder):
    page, found = "docs/canada-economy.md", {}
    rules, programme = blocks(page, "python")
    exec(rules, found)
    assert found["pension"] == pytest.approx(324.34, abs=0.01)
    assert 800 < found["supplement"] < 1100
    assert (ROOT / "scenarios/canada_oas_67.yaml").read_text().endswith(blocks(page, "yaml")[0])
    cohort = {"births.first_cohort": 1990, "births.last_cohort": 1990, "end": 2036}
    added = [write("dividend.py", programme)]
    results = eventsim.run("canada", modules=added, cases=3, set=cohort, engine="python")
    paid = results["programmes"].query("programme == 'dividend'")
    paid = paid.pivot(index="year", columns="measure", values="value")
    assert paid.loc[2029, "spending"] == 0
    assert paid.loc[2035, "spending"] / paid.loc[2035, "recipients"] == pytest.approx(1000)


def test_the_page_on_outputs(folder):
    exec(blocks("docs/outputs.md", "python")[0], {"eventsim": eventsim})
    assert (folder / "exported" / "life_table.csv").read_text().startswith("expr_name,Dim0,Dim1,")


def test_the_pages_on_lives_and_on_pages(folder):
    display, track = blocks("docs/pages.md", "yaml")[0], blocks("docs/lives.md", "yaml")[0]
    assert load(write("track.yaml", track)).tracked.count == 50
    eventsim.run(write("mine.yaml", display), cases=2000, track=5, out="runs/riskpaths")
    for page in ("docs/lives.md", "docs/pages.md"):
        for line in blocks(page, "sh")[0].replace("\\\n", "").splitlines():
            cli(*shlex.split(line, comments=True)[1:])
    assert "Sans enfant" in (folder / "runs/riskpaths/report.html").read_text(encoding="utf-8")
    found = {"eventsim": eventsim}
    exec(blocks("docs/lives.md", "python")[0], found)
    exact = cell(found["results"], "life_table", "lx", sex="female", age=80).value
    assert found["survival"].predict(80) == pytest.approx(exact)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(
        r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")
    ):
        text = (page.parent / (target or page.name)).read_text(encoding="utf-8", errors="ignore")
        headings = [re.sub(r"[^\w -]", "", h).lower() for h in re.findall(r"(?m)^#+ (.*)", text)]
        assert anchor in ["", *(each.replace(" ", "-") for each in headings)]


def test_the_page_on_equations(folder):
    write("onset.csv", blocks("docs/equations.md", "text")[0])
    write("page.py", "from eventsim import *\n" + blocks("docs/equations.md", "python")[0])
    results = on_both_engines("page.py", cases=200, end=80)
    assert 30 < (results.trajectories["name"] == "diabetes.onset").sum() < 170


def test_the_page_on_chronic_conditions(folder):
    page = "docs/chronic-conditions.md"
    write("prevalence.csv", blocks(page, "text")[0])
    shutil.copyfile(ROOT / "models/cohort/canada_2021_2023.csv", "life_table.csv")
    for line in "".join(blocks(page, "sh")).splitlines():
        cli(*shlex.split(line)[1:], *["--cases", 1000] * line.startswith("eventsim run"))
    results = eventsim.open_run("runs/scenario")
    where = {"sex": "female", "age_group": "50-54", "state": "cancer"}
    assert cell(results, "projection", "percent", **where).value == pytest.approx(5)


def test_the_page_on_canadas_health(folder):
    scenario = write("s.yaml", blocks("docs/canada-health.md", "yaml")[0])
    assert eventsim.check(scenario).query("level != 'note'").empty


def test_the_page_on_compas(folder):
    write("people.csv", blocks("docs/compas.md", "text")[0])
    for block in blocks("docs/compas.md", "yaml"):
        assert eventsim.run(write("s.yaml", block), cases=100).info["counts"]["events"] > 0


def commands(page, beginning):
    """The words of each command that begins so, in a block or within a sentence."""
    text = (ROOT / page).read_text(encoding="utf-8")
    found = re.findall(rf"(?m)(?:^|`)({re.escape(beginning)}[^`\n]*)", text)
    return [shlex.split(each, comments=True) for each in found]


def run_commands(page, *more, without="\n"):
    for line in "".join(blocks(page, "sh")).splitlines():
        if without not in line:
            cli(*shlex.split(line)[1:], *more)


def test_the_pages_on_fitting_and_multistate(folder):
    page, frame = "docs/fitting.md", illness_and_death()
    assert list(frame) == blocks(page, "text")[0].split()[0].split(",")
    frame.to_csv("histories.csv", index=False)
    run_commands(page)
    keys = yaml.safe_load(blocks(page, "yaml")[0])
    found = estimated(folder / keys.pop("file"), **keys).transitions()
    assert found["model"].tolist() == ["piecewise", "cox", "weibull"]
    fit = "CoxPHFitter().fit(frame.assign(on=frame.to == 'ill'), 'stop', 'on', formula='bmi')"
    imports = "import math\nfrom eventsim import *\nfrom lifelines import CoxPHFitter\n"
    imports += "import pandas\nframe = pandas.read_csv('histories.csv')\n"
    write("page.py", f"{imports}cox = {fit}\n{blocks(page, 'python')[0]}")
    assert (
        eventsim.run(modules=["page.py"], cases=20, engine="python").info["counts"]["events"] == 20
    )
    scenario = write("s.yaml", blocks("docs/multistate.md", "yaml")[0])
    assert eventsim.run(scenario, cases=20, engine="python").info["counts"]["events"] == 40


def test_the_page_on_comparing(folder):
    page, found = "docs/comparing.md", {"eventsim": eventsim}
    run_commands(page, "--cases", 2000)
    exec(blocks(page, "python")[0], found)
    individuals, economics = (write(f"{n}.yaml", e) for n, e in enumerate(blocks(page, "yaml")))
    study = eventsim.compare("labour_supply", individuals, cases=50, engine="python")
    assert set(study["winners"]["group"]) == {"all", "sex", "wage", "income_fifth"}
    reform = {"extends": str(economics), "parameters": {"diseases.onset_level": {"scale": 0.5}}}
    study = eventsim.compare(economics, reform, cases=2000, tables="lives")
    assert study["cost_effectiveness"]["extra_effect"][1] > 0


def test_the_page_on_uncertainty(folder):
    shutil.copy(EXAMPLES / "treatment.yaml", folder)
    run_commands("docs/uncertainty.md", "--cases", 500)
    write("covariance.csv", "term,ill_to_dead.shape\nill_to_dead.shape,0.01")
    write("bootstrap.csv", "set,value\n1,6.5\n2,7.5\n3,7")
    study = eventsim.uncertainty(write("s.yaml", blocks("docs/uncertainty.md", "yaml")[0]), cases=9)
    assert study.info["sets"] == 3


def test_the_page_on_speed(folder):
    run_commands("docs/speed.md", "--cases", 1000)
    page = (ROOT / "docs/speed.md").read_text(encoding="utf-8")
    assert all(f"`{column}`" in page for column in pd.read_csv("runs/profiled/profile.csv"))


def test_the_page_on_clusters(folder):
    page, found = "docs/clusters.md", {"eventsim": eventsim}
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    *servers, run = map(shlex.split, blocks(page, "sh")[0].replace("8786", port).splitlines())
    with ExitStack() as stack:
        for command in servers:
            process = subprocess.Popen([sys.executable, "-m", *command], stderr=subprocess.PIPE)
            stack.enter_context(process)
            stack.callback(process.terminate)
            assert any(re.search(b"Scheduler at|Registered to", line) for line in process.stderr)
        cli(*run[1:])
    exec(blocks(page, "python")[0], found)
    by_hand = eventsim.open_run("runs/cluster")
    assert by_hand.info["cluster"]["tasks"] and found["results"].info["cluster"]["tasks"]
    assert cell(by_hand, "cohort_fertility", "mean_age") == cell(
        found["results"], "cohort_fertility", "mean_age"
    )


@pytest.mark.slow
def test_the_worked_examples(folder):
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    run_commands("docs/patterns.md", "--cases", 2000, without="canada")
    effects = pd.read_csv("statins/cost_effectiveness.csv")["extra_effect"]
    assert effects.is_monotonic_increasing and effects.is_unique
    changes = pd.read_csv("prevention/tables/seniors.csv").query("measure == 'diabetes'")
    assert (changes.query("year < 2005")["difference"] == 0).all()
    assert (changes.query("year >= 2020")["difference"] < 0).all()
    orders = pd.read_csv("orders/tables/seniors.csv").query("measure == 'people'")
    # With death first, the year's new conditions cannot kill.
    assert orders.groupby("priorities.mortality.review")["value"].sum().diff().iloc[-1] > 0


def test_the_page_on_choices():
    found = {}
    exec(blocks("docs/choices.md", "python")[0], found)
    assert found["working"][0] == 1 and found["working"][-1] == 0
    example = {"modules": [str(EXAMPLES / "retirement.py")]}
    plan = eventsim.describe(**example).module("retirement").plan
    people = plan.propagate(eventsim.LifeCycle.spread(plan.points, [100]))[8]
    saved = cell(eventsim.run(cases=200, **example), "at_68", "savings").value
    assert saved == pytest.approx((people * plan.saved[8]).sum() / people.sum()) != 100


@pytest.mark.slow
def test_the_page_on_demand_for_care(folder):
    page = "docs/health-demand.md"
    run_commands(page, "--cases", 1000)
    eventsim.run("canada_without_money", cases=100_000, out="runs/canada")
    results = eventsim.run(write("s.yaml", blocks(page, "yaml")[0]), cases=100)
    canada = eventsim.open_run("runs/canada")["province_by_age"].query("province == 'qc'")
    seniors = canada.query("year == 2040 and age_group >= '65'")["value"].sum()
    assert cell(results, "projection", "retired", year=2040).value == pytest.approx(seniors, 0.05)


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/canada.md", "docs/compas.md"])
def test_the_commands_that_run_a_large_model(page, folder):
    illness_and_death().to_csv("histories.csv", index=False)
    lines = [e for e in "".join(blocks(page, "sh")).splitlines() if e.startswith("eventsim ")]
    for words in (shlex.split(line, comments=True)[1:] for line in lines):
        if words[0] != "calibrate":
            cli(*words, *["--cases", 3000] * (words[0] == "run"))
    assert [eventsim.open_run(each).info["cases"] for each in folder.glob("runs/c*")] == [3000]


@pytest.mark.slow
def test_aligning_canada_to_other_fertility(folder):
    save_files("docs/canada.md")
    rates = pd.read_csv(ROOT / "models/canada/data/targets/fertility_by_period.csv", index_col=0)
    rates.loc["2030":] *= 0.7
    rates.to_csv("my_rates.csv")
    [words] = commands("docs/canada.md", "eventsim calibrate")
    cli(*words[1:], "--cases", 20_000)
    found = eventsim.open_run("runs/mine")["total_fertility"].query("measure == 'total_fertility'")
    found = found.set_index("year")["value"]
    wanted = 5 * rates.loc["2050":"2090"].sum(axis=1).mean()
    # About 1,700 births.
    assert found.loc[2050:2089].mean() == pytest.approx(wanted, abs=4 * 0.025)


@pytest.mark.slow
def test_the_grids_of_labour_supply(folder):
    write("reform.yaml", "extends: canada\nparameters: {federal_tax.rates: {scale: 2, from: 2030}}")
    for words in commands("docs/patterns.md", "eventsim grid")[:2]:
        cli(*words[1:], "--cases", 1000)
    assert set(pd.read_csv("steps/outcomes.csv")["labour_supply.step"]) == {5, 10}
    assert set(pd.read_csv("hours/outcomes.csv")["hours_response.responds"]) == {False, True}


@pytest.mark.slow
@pytest.mark.parametrize("page", ["canada", "canada-health", "compas"])
def test_the_commands_that_align_a_bundled_model(page, folder):
    """On a copy of the models, with few cases. The steps that derive tables have other tests."""
    shutil.copytree(ROOT / "models", "eventsim_models")
    found = [e for e in commands(f"docs/{page}.md", "python -m") if "tables" not in e]
    assert found
    for words in found:
        before = {path: path.read_bytes() for path in folder.rglob("calibrated/*.csv")}
        cases = "60000" if "lives" in words else "5000"
        few = [cases, "1"] if "CASES" in words else ["--cases", cases, "--rounds", "1"]
        given = [each for each in words[1:] if not each.isupper()]
        subprocess.run([sys.executable, *given, *few], check=True)
        assert any(path.read_bytes() != content for path, content in before.items())
