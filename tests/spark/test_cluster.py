"""A plant in several partitions, on executors that are processes of their own."""

import signal

import pytest

import engine
from tests.spark.plants import as_parquet, assert_same, drawn, merged

pytestmark = pytest.mark.spark


def test_a_zoned_plant_from_parquet_gets_the_same_plan_on_a_cluster(tmp_path, monkeypatch, in_slices, capfd):
    monkeypatch.setattr("engine.backends.spark.SMALL_ROWS", 0)
    zone = "Europe/Berlin"
    plant = as_parquet(merged(drawn(9, "dated", zone), timezone=zone, now="2027-03-26 12:00"), tmp_path / "plant")
    handler = signal.getsignal(signal.SIGINT)
    plan = engine.solve(plant, spark="local-cluster[2,1,1024]", out=tmp_path / "out")
    assert_same(plan, engine.solve(plant))
    assert len(list(tmp_path.glob("out/jobs/*.parquet"))) > 2
    assert engine.verify(tmp_path / "out") == []
    assert capfd.readouterr() == ("", "")
    assert signal.getsignal(signal.SIGINT) is handler
