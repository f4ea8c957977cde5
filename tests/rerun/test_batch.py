import json
import os
import signal
import subprocess
import sys

import pandas as pd
import pytest

from stenella import InputError
from stenella.cli import main
from stenella.rerun.batch import run_batch
from stenella.rerun.batch.job import Job, Outcome, perform
from stenella.rerun.batch.rows import read_rows

KILLS = "year,kill,rate\n2001,300,0\n2002,200,0\n"


def write_runs(folder, abundances):
    (folder / "kills.csv").write_text(KILLS)
    (folder / "base.yaml").write_text("kills: kills.csv\ncv_abundance: 0.2\n")
    rows = "".join(f"n-{n},sensitivity,base.yaml,{n}\n" for n in abundances)
    (folder / "runs.csv").write_text(f"name,analysis,params,abundance\n{rows}")
    return folder / "runs.csv"


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_twenty_runs_killed_halfway_and_restarted_match_an_unbroken_batch(tmp_path):
    runs = write_runs(tmp_path, range(5000, 25_000, 1000))
    command = [sys.executable, "-m", "stenella", "batch", runs, "--out", tmp_path / "broken"]
    scratch = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=scratch) as process:
        assert any(line.startswith("[10/20]") for line in process.stderr)
        process.send_signal(signal.SIGKILL)
    assert "unfinished" in (tmp_path / "broken" / "summary.csv").read_text()

    lines = []
    run_batch(runs, tmp_path / "broken", on_progress=lines.append)
    assert lines[0] in ("10 to run; 10 already done.", "9 to run; 11 already done.")
    whole = run_batch(runs, tmp_path / "whole")
    assert whole["historical_abundance"].tolist() == list(range(5500, 25_500, 1000))
    for name in ("summary.csv", "index.html"):
        assert (tmp_path / "broken" / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()


def test_failed_rows_are_reported_and_names_stay_text(tmp_path, capsys):
    write_runs(tmp_path, [])
    (tmp_path / "gap.csv").write_text("year,kill,rate\n2001,300,0\n2003,200,0\n")
    (tmp_path / "runs.csv").write_text(
        "Name;Analysis;Params;Abundance;Kills;CV abundance\n"
        "=../<b>x</b>;sensitivity;base.yaml;9000;;0,3\n"
        "typo;sensitivty;base.yaml;9000;;\n"
        "gap;sensitivity;base.yaml;9000;gap.csv;\n"
    )
    out = tmp_path / "out"
    assert main(["batch", str(tmp_path / "runs.csv"), "--out", str(out)]) == 1
    assert "gap failed: gap.csv" in capsys.readouterr().err
    summary = pd.read_csv(out / "summary.csv")
    assert summary["status"].tolist() == ["ok", "failed", "failed"]
    assert summary["name"][0] == "'=../<b>x</b>"
    assert "Did you mean 'sensitivity'?" in summary["message"][1]
    report = out / summary["report"][0]
    assert report.is_file()
    assert report.parent.parent == out / "runs"
    parameters = json.loads(report.with_name("results.json").read_text())["parameters"]
    assert (parameters["kills"], parameters["cv_abundance"]) == (str(tmp_path / "kills.csv"), 0.3)
    page = (out / "index.html").read_text()
    assert f'href="{summary["report"][0]}"' in page
    assert "<b>" not in page


def test_only_a_changed_or_damaged_run_is_redone(tmp_path):
    runs, out = write_runs(tmp_path, [9000]), tmp_path / "out"

    def rerun():
        lines = []
        summary = run_batch(runs, out, on_progress=lines.append)
        return lines[0][0], summary["historical_abundance"][0]

    assert rerun() == ("1", 9500)
    assert rerun() == ("0", 9500)
    (tmp_path / "kills.csv").write_text(KILLS.replace("300", "400"))
    assert rerun() == ("1", 9600)
    (out / "runs" / "n-9000" / "report.html").unlink()
    assert rerun() == ("1", 9600)


def test_a_repeated_name_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 3.*is taken"):
        read_rows(write_runs(tmp_path, [9000, 9000]))


def test_a_job_needs_none_of_the_users_files_but_the_same_code(tmp_path):
    job = read_rows(write_runs(tmp_path, [9000]))[0].job()
    (tmp_path / "kills.csv").unlink()
    assert (
        json.loads(perform("a", job).files["results.json"])["results"]["historical_abundance"]
        == 9500
    )
    assert "another version" in perform("a", Job(job.analysis, job.values, job.files, "old")).error


def test_a_dask_cluster_gives_the_same_files(tmp_path):
    distributed = pytest.importorskip("distributed")
    runs = write_runs(tmp_path, [9000, 12_000])
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster:
        run_batch(runs, tmp_path / "dask", scheduler=cluster.scheduler_address)
        assert cluster.scheduler.n_tasks >= 2
    run_batch(runs, tmp_path / "local")
    for name in ("summary.csv", "runs/n-9000/results.json", "runs/n-9000/report.html"):
        assert (tmp_path / "dask" / name).read_bytes() == (tmp_path / "local" / name).read_bytes()


@pytest.mark.filterwarnings("ignore::stenella.AssumptionWarning")
@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (";1.500;0,035", "1500"),
        (";1,500;0,035", "1.5"),
        (";1.500;0.035", "1.5"),
        (',"1,500",0.035', "1500"),
        (",1.500,", "1.5"),
        (";1.500;", None),
        (',1.500,"0,035"', None),
    ],
)
def test_a_number_is_read_as_the_rest_of_the_table_implies(tmp_path, cells, expected):
    header = cells[0].join(["analysis", "future_kill", "pbr_r_max"])
    (tmp_path / "runs.csv").write_text(f"{header}\noutlook{cells}\n")
    if expected:
        assert read_rows(tmp_path / "runs.csv")[0].cells["future_kill"] == expected
    else:
        with pytest.raises(InputError, match=r"row 2.*future_kill.*could be 1\.5 or 1500"):
            read_rows(tmp_path / "runs.csv")


@pytest.fixture
def counting_runs(monkeypatch):
    """In place of the notebooks: a run passes on its kills, and reports their sum."""

    def count(name, job):
        kills = job.files["kills"].content
        total = sum(int(line.split(b",")[1]) for line in kills.splitlines()[1:])
        if total == 999:
            raise KeyboardInterrupt
        record = json.dumps({"warnings": [], "results": {"total": total}}).encode()
        return Outcome(name, {"results.json": record, "kills.csv": kills})

    monkeypatch.setattr("stenella.rerun.batch.driver.perform", count)


def write_chain(folder, **kills):
    write_runs(folder, [])
    rows = "".join(f"{name},sensitivity,base.yaml,9000,{file}\n" for name, file in kills.items())
    (folder / "runs.csv").write_text(f"name,analysis,params,abundance,kills\n{rows}")
    return folder / "runs.csv"


def test_a_row_that_reads_anothers_output_follows_it(tmp_path, counting_runs):
    runs = write_chain(tmp_path, later="out/runs/first/kills.csv", first="kills.csv")
    assert run_batch(runs, tmp_path / "out")["total"].tolist() == [500, 500]
    (tmp_path / "kills.csv").write_text(KILLS.replace("300", "400"))
    assert run_batch(runs, tmp_path / "out")["total"].tolist() == [600, 600]
    (tmp_path / "kills.csv").unlink()
    assert "output of 'first', which failed" in run_batch(runs, tmp_path / "out")["message"][0]


def test_rows_that_read_each_other_fail_alone(tmp_path, counting_runs):
    runs = write_chain(tmp_path, a="out/runs/b/kills.csv", b="out/runs/a/kills.csv", c="kills.csv")
    assert run_batch(runs, tmp_path / "out")["status"].tolist() == ["failed", "failed", "ok"]


def test_an_interrupted_batch_lists_what_it_finished(tmp_path, counting_runs):
    runs = write_chain(tmp_path, a="kills.csv", b="stop.csv")
    (tmp_path / "stop.csv").write_text("year,kill\n2001,999\n")
    with pytest.raises(KeyboardInterrupt):
        run_batch(runs, tmp_path / "out", jobs=1)
    assert pd.read_csv(tmp_path / "out/summary.csv")["status"].tolist() == ["ok", "unfinished"]
