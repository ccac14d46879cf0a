"""The workflow on a real Slurm gives the numbers of a local run, and survives what jobs meet."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import BIN, ROOT, potherm, potherm_json, snakemake

from potherm.base.errors import InputError
from potherm.engine.cluster import require_acceptance
from potherm.foam.environment import openfoam
from potherm.study.cluster import Cluster

pytestmark = pytest.mark.xdist_group("slurm")

PROFILE = ["--profile", ROOT / "workflow" / "profiles" / "slurm"]
NUMBERS = ("top_max_K", "outlet_max_K", "outlet_bulk_K")
ONE_CASE = "{plate: {resolution: 0.5}, sweep: {diameter: [63 cm]}}"
OWN = """openfoam: {templates: mine, set: {system/controlDict: {"functions/#include": '"mine"'}}}"""
COOLEST = '{% from "common/monitors" import on_patch %}{{ on_patch("disc", "top", "min", "T") }}'


def results(folder):
    paths = folder.glob("results/cases/*/result.json")
    return {path.parent.name: json.loads(path.read_text()) for path in paths}


def mock(folder, name, script, real):
    """Return an environment in which ``script`` runs before the ``real`` program of that name."""
    (folder / "mocks").mkdir()
    (folder / "mocks" / name).write_text(f'#!/bin/sh\n{script}\nexec {real} "$@"\n')
    (folder / "mocks" / name).chmod(0o755)
    return {"PATH": f"{folder / 'mocks'}{os.pathsep}{os.environ['PATH']}"}


def in_background(slurm, folder):
    return subprocess.Popen(
        [BIN / "snakemake", "-s", ROOT / "Snakefile", *PROFILE, "--configfile", "study.yaml"],
        cwd=folder,
        env={**os.environ, **slurm.env},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


# The sweep's second case waits, so that a round ends while its pack holds a finished case.
WAITING = """
case "$(realpath -m -- . "$@")" in *_d400_*|*_d900_*)
    mkdir "$0.1" || {
        touch "$0.waited"
        until [ -e "${0%/*}"/../results/search/*/round-2.json ]; do sleep 1; done
    }
esac
"""


def test_a_sweep_and_an_optimisation_give_the_local_numbers(slurm, tmp_path):
    study = """
        title: It's $(touch injected)
        plate: {resolution: 0.5, thickness: 40 mm}
        sweep: {diameter: [40 cm, 90 cm]}
        optimize: {diameter: [60 cm, 90 cm], grid_study: false, sensitivity: false}
        cluster: {account: baths, partition: other, modules: module load openfoam mock}
    """
    here, there = tmp_path / "here", tmp_path / "Jón's cluster"
    for folder in (here, there):
        folder.mkdir()
        (folder / "study.yaml").write_text(study)
    before = slurm.last_job()
    local = potherm_json("run", "--cores", 1, cwd=here)
    mock(there, "checkMesh", WAITING, openfoam().program("checkMesh"))
    (slurm.folder / "modules" / "mock").write_text(
        f"#%Module\nprepend-path PATH {{{there}/mocks}}\n"
    )
    remote = potherm_json("run", "--profile", "slurm", cwd=there, env=slurm.env)

    assert (there / "mocks" / "checkMesh.waited").exists()
    assert local["feasible"]
    assert remote["diameter_m"] == local["diameter_m"]
    assert results(there).keys() == results(here).keys()
    for name, result in results(here).items():
        assert [results(there)[name][key] for key in NUMBERS] == [result[key] for key in NUMBERS]
    jobs = slurm.jobs(after=before)
    rounds = len(list(there.glob("results/search/*/round-*.json")))
    rules = [job["comment"].split("_")[1] for job in jobs]
    assert (rules.count("propose"), rules.count("optimum")) == (rounds, 1)
    assert set(rules) == {"case", "propose", "optimum"}
    assert rules.count("case") < len(results(there))
    assert {(j["state"], j["account"], j["partition"]) for j in jobs} == {
        ("COMPLETED", "baths", "other")
    }
    solving = {job["id"] for job, rule in zip(jobs, rules, strict=True) if rule == "case"}
    assert solving <= set((slurm.folder / "loaded").read_text().split())
    assert not list(tmp_path.rglob("injected"))


# The second case crashes its job, and the third is cancelled. This Slurm has no cgroups, so the
# crashed job's processes live on. They must sleep until the test is over.
MISHAPS = """
mkdir "$0.1" || {
    mkdir "$0.2" && scancel --batch --signal=USR1 "$SLURM_JOB_ID" && sleep 240
    mkdir "$0.3" && scancel "$SLURM_JOB_ID" && sleep 60
}
"""


def test_a_crash_or_a_cancellation_costs_no_other_case_of_a_pack(slurm, tmp_path):
    sweep = ONE_CASE.replace("63 cm", "40 cm, 50 cm, 63 cm")
    (tmp_path / "study.yaml").write_text(f"{sweep[:-1]}, {OWN}}}")
    (tmp_path / "mine" / "plate" / "system").mkdir(parents=True)
    (tmp_path / "mine" / "plate" / "system" / "mine").write_text(COOLEST)
    env = slurm.env | mock(tmp_path, "checkMesh", MISHAPS, openfoam().program("checkMesh"))
    before, options = slurm.last_job(), [*PROFILE, "--configfile", "study.yaml"]
    said = snakemake(*options, cwd=tmp_path, env=env, status=1).stderr
    assert len(re.findall(r"plate_d\S+: .*'FAILED'.* Trying again", said)) == 1
    assert len(re.findall(r"plate_d\S+: .*'CANCELLED'.* The next run redoes it", said)) == 1
    pack, *alone = slurm.jobs(after=before)
    assert pack["state"] == "FAILED"
    assert sorted(job["state"] for job in alone) == ["CANCELLED", "COMPLETED"]
    # Only the case that was running has its memory doubled.
    assert sorted(job["memory"] / pack["memory"] for job in alone) == pytest.approx([1, 2], 0.01)
    stamps = {path: path.stat().st_mtime_ns for path in tmp_path.glob("*/cases/*/result.json")}
    assert len(stamps) == 2

    before = slurm.last_job()
    options += ["--config", "set=title=It's $(touch injected)"]
    snakemake(*options, cwd=tmp_path, env=slurm.env)
    assert [job["state"] for job in slurm.jobs(after=before)] == ["COMPLETED"]
    assert [result["status"] for result in results(tmp_path).values()] == ["converged"] * 3
    for result in results(tmp_path).values():  # the nodes had the study's entries and templates
        coolest = pytest.approx(result["zones"]["top"]["min_K"], abs=2e-4)
        assert result["functions"] == {"top_min.min(T)": coolest}
    assert {path: path.stat().st_mtime_ns for path in stamps} == stamps
    assert not list(tmp_path.rglob("injected"))


def test_a_job_that_runs_out_of_time_or_memory_is_retried_with_more(slurm, tmp_path):
    (tmp_path / "study.yaml").write_text(ONE_CASE)
    before = slurm.last_job()
    slurm.stall_next_job()
    with in_background(slurm, tmp_path) as run:
        slurm("scontrol", "update", f"JobId={slurm.stalled_job()}", "EndTime=now+1")
        output = run.communicate(timeout=300)[0]
    assert run.returncode == 0, output
    assert re.search(r"'TIMEOUT'.* Trying again", output)
    late, patient = slurm.jobs(after=before)
    assert (late["state"], patient["state"]) == ("TIMEOUT", "COMPLETED")

    (name,) = results(tmp_path)
    before, hungry = slurm.last_job(), "--set=cluster.modules=hungry"
    assert potherm_json("rerun", name, "--slurm", hungry, cwd=tmp_path, env=slurm.env)["top_max_K"]
    starved, fed = slurm.jobs(after=before)
    assert fed["state"] == "COMPLETED"
    log = next(tmp_path.rglob(f"{starved['id']}.log"))
    assert "Exceeded job memory limit" in log.read_text()
    assert (fed["memory"], fed["minutes"]) == (2 * starved["memory"], 2 * starved["minutes"])
    assert (patient["memory"], patient["minutes"]) == (2 * late["memory"], 4 * fed["minutes"])


def test_two_ranks_give_the_local_numbers_by_rerun_and_by_job_script(slurm, solved, tmp_path):
    before = slurm.last_job()
    again = potherm_json(
        "rerun", solved["case"], "--ranks", 2, "--slurm", cwd=tmp_path, env=slurm.env
    )
    case = Path(again["case"])
    assert "nProcs : 2" in Path(again["log"]).read_text()
    slurm("sbatch", "--wait", "job.slurm", cwd=case)
    assert "nProcs : 2" in Path(again["log"]).read_text()
    collected = potherm_json("collect", case, cwd=tmp_path)
    assert [job["cpus"] for job in slurm.jobs(after=before)] == ["2", "2"]
    for key in NUMBERS:
        assert [again[key], collected[key]] == pytest.approx([solved[key]] * 2, abs=0.01)


NO_MEMORY = 'case "$*" in *--mem*) echo "sbatch: error: no --mem here" >&2; exit 1 ;; esac'


def test_srun_starts_the_ranks_and_sbatch_gets_the_options(slurm, solved, tmp_path):
    prolog, ranks = tmp_path / "prolog", tmp_path / "ranks"
    prolog.write_text(f"#!/bin/sh\necho $SLURM_JOB_ID.$SLURM_PROCID >>{ranks}\n")
    prolog.chmod(0o755)
    (tmp_path / "study.yaml").write_text(
        "cluster: {qos: short, request_memory: false, sbatch_options: --nice=7 --wckey=a|b&c, "
        f"launcher: srun --mpi=pmix --task-prolog={prolog}}}"
    )
    env = slurm.env | mock(tmp_path, "sbatch", NO_MEMORY, shutil.which("sbatch"))
    before = slurm.last_job()
    done = potherm("rerun", solved["case"], "--ranks=2", "--slurm", "--json", cwd=tmp_path, env=env)
    again = json.loads(done.stdout)
    assert "memory" not in done.stderr
    assert [again[key] for key in NUMBERS] == pytest.approx([solved[k] for k in NUMBERS], abs=0.01)
    slurm("sbatch", "--wait", "job.slurm", cwd=again["case"])
    assert "nProcs : 2" in Path(again["log"]).read_text()
    jobs = [job["id"] for job in slurm.jobs(after=before)]
    assert len(jobs) == 2
    assert set(ranks.read_text().split()) == {f"{job}.{rank}" for job in jobs for rank in (0, 1)}
    assert all("Nice=7" in slurm("scontrol", "show", "job", job) for job in jobs)


def test_a_site_that_refuses_requests_for_memory_is_told_the_key(slurm, tmp_path, monkeypatch):
    env = slurm.env | mock(tmp_path, "sbatch", NO_MEMORY, shutil.which("sbatch"))
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=r"cluster\.request_memory: .* false.*no --mem here"):
        require_acceptance(Cluster())
    require_acceptance(Cluster(request_memory=False))


def test_an_option_that_sbatch_does_not_know_is_refused(slurm, monkeypatch):
    monkeypatch.setenv("SLURM_CONF", slurm.env["SLURM_CONF"])
    with pytest.raises(InputError, match=r"cluster\.sbatch_options: Slurm refuses .*--absent"):
        require_acceptance(Cluster(sbatch_options="--absent"))


@pytest.mark.parametrize(
    ("setting", "status", "message"),
    [
        ("partition=absent", 2, "cluster.partition: Slurm refuses 'absent'"),
        ("modules=absent/1", 1, "cluster.modules: 'module load absent/1' failed"),
        ("account=a; echo b", 2, "cluster.account: 'a; echo b' is not a name"),
    ],
)
def test_a_wrong_setting_is_refused_before_any_job(slurm, tmp_path, setting, status, message):
    (tmp_path / "study.yaml").write_text(ONE_CASE)
    before, options = slurm.last_job(), ["--profile", "slurm", "--set", f"cluster.{setting}"]
    assert message in potherm("run", *options, cwd=tmp_path, env=slurm.env, status=status).stderr
    assert not slurm.jobs(after=before)
