"""`late_weight` and `preference`, from the input to the model of the shop, and the settings that go with them."""

from decimal import Decimal

import pytest

import engine
from engine.method import previous
from engine.shop import reading
from tests.support.plants import Plant, alternative, element, job, product, refusal, resource, solve


@pytest.fixture
def shops(monkeypatch):
    """Each shop that a solve reads."""
    seen, read = [], reading._read

    def noted(floor, rows):
        found = read(floor, rows)
        seen.append(found[0])
        return found

    monkeypatch.setattr(reading, "_read", noted)
    return seen


def late_plant(*weights):
    jobs = [(f"j{number}", "M", 2) for number in range(len(weights))]
    products = [product(f"P{number}", f"j{number}", 2, late_weight=each) for number, each in enumerate(weights)]
    return Plant(elements=["M"], jobs=jobs, products=products, now=0)


def test_weights_reach_the_shop_in_millionths(shops):
    result = solve(late_plant(None, 2.5, 0, "0.000000001", 10**12))
    assert shops[-1].dues.weight.tolist() == [10**6, 2_500_000, 0, 1, 10**12]
    assert [row["late_weight"] for row in result.rows("deliveries")] == [1, 2.5, 0, Decimal("1e-9"), 10**6]


@pytest.mark.parametrize("header", ["weight", "Weight (kg)", "net weight"])
def test_a_mass_is_not_a_late_weight(header):
    result = solve(late_plant(1).but(products=[product("P", "j0", 2, **{header: 40})]))
    assert result.rows("deliveries")[0]["late_weight"] == 1
    assert "late_weight" not in str(result.plan.warnings)


def test_a_reference_is_not_taken_for_a_misspelt_preference():
    plant = late_plant(1).but(elements=["M", "N"], alternatives=[alternative("j0", "N", 2, reference=7)])
    assert "preference" not in str(solve(plant).plan.warnings)


def test_of_several_lines_the_largest_weight_counts():
    weights = [("O1", 2), ("O1", 5), ("O2", 0.5), ("O2", None), ("O3", None)]
    orders = [
        {"order_id": name, "item_id": "A", "quantity": 1, "due": 9, "late_weight": each} for name, each in weights
    ]
    result = solve(Plant(elements=["M"], orders=orders, routings=[("A", 10, "M", 1)]))
    assert [row["late_weight"] for row in result.rows("products")] == [5, 1, None]


def test_a_mode_adds_the_preferences_of_its_element_and_its_resources(shops):
    crew = [resource("a", "Ann", role="setter", preference=2), resource("a", "Bob", role="setter", preference=3)]
    plant = Plant(
        elements=["M", "N", "Ann", "Bob"],
        jobs=[("a", "M", 2)],
        alternatives=[alternative("a", "N", 2, preference=4)],
        job_resources=crew,
        products=[("A", "a", 9)],
    )
    solve(plant)
    assert shops[-1].modes.preference.tolist() == [0, 1, 3, 4]


def test_the_next_choice_takes_the_place_of_an_impossible_one(shops):
    plant = Plant(
        elements=[element(name, batch_capacity=size) for name, size in {"S": 1, "T": 9, "U": 9}.items()],
        jobs=[job("a", "S", 2, size=5)],
        alternatives=[alternative("a", "T", 2, preference=2), alternative("a", "U", 2, preference=3)],
        products=[("A", "a", 9)],
    )
    solve(plant)
    assert sorted(set(shops[-1].modes.preference.tolist())) == [0, 1]


def routed(*preferences):
    """F is the quickest, and S the slowest."""
    routings = [
        {"item_id": "A", "step": 10, "element_id": name, "run_time": time, "preference": each}
        for name, time, each in zip("FMS", (1, 2, 3), preferences, strict=True)
    ]
    return Plant(elements=list("FMS"), orders=[("O", "A", 1, 9)], routings=routings)


@pytest.mark.parametrize(
    ("preferences", "own", "others"),
    [
        ((None, None, None), "F", {"M": None, "S": None}),
        ((3, 2, None), "S", {"F": 3, "M": 2}),
        ((5, 2, 2), "M", {"F": 4, "S": 1}),
    ],
)
def test_a_generated_job_is_on_a_first_choice(preferences, own, others):
    result = solve(routed(*preferences))
    assert [row["element_id"] for row in result.rows("jobs")] == [own]
    assert {row["element_id"]: row["preference"] for row in result.rows("alternatives")} == others


def test_the_settings_are_read_and_stored():
    settings = solve(late_plant(1).but(objective="First Start", max_early="2h")).plan.settings
    assert (settings.objective, settings.max_early) == ("first-start", 120)
    assert {("objective", "first-start"), ("max_early", "120")} <= set(settings.rows())
    said = refusal(late_plant(1).but(objective="cost"))
    assert 'objective is "cost". Use one of "first-start", "mean-start", "earliness", "changeover".' in said


def choosing(preference=None, setter=None, weight=None):
    return late_plant(weight, None, None).but(
        elements=["M", "N", "Ann", "Bob"],
        alternatives=[alternative("j0", "N", 2, preference=preference)],
        job_resources=[resource("j1", "Ann", role="x", preference=setter), resource("j1", "Bob", role="x")],
    )


@pytest.mark.parametrize(
    ("before", "after", "is_news"),
    [
        (choosing(2, 2, 3), choosing(2, 2, 3), False),
        (choosing(), choosing(1, 1, 1), False),
        (choosing(), choosing(weight=3), True),
        (choosing(2), choosing(), True),
        (choosing(), choosing(setter=2), True),
        (routed(1, 2, 3).but(now=8.5), routed(2, 1, 3).but(now=8.5), True),
    ],
    ids=["same", "defaults", "weight", "alternative", "resource", "routing"],
)
def test_another_weight_or_preference_is_news(tmp_path, monkeypatch, before, after, is_news):
    seen, policy = [], previous.Policy
    engine.solve(before.write(tmp_path / "before"), db=tmp_path / "plan.duckdb").close()
    monkeypatch.setattr(previous, "Policy", lambda *given, **more: seen.append(policy(*given, **more)) or seen[-1])
    solve(after, previous=tmp_path / "plan.duckdb")
    assert seen[-1].has_relief == is_news
