"""Whatever a release offered is still there, and means the same. More may have been added."""

import json

import pytest
from releases import observe

import potherm


def test_the_version_is_that_of_the_stored_results_and_never_goes_back(promised, results):
    def numbers(version):
        return [int(number) for number in version.split(".")[:3]]

    version = promised.get("version", "0.1.0")  # the first two releases shared theirs
    assert json.loads((results / "optimum.json").read_bytes())["versions"]["potherm"] == version
    assert numbers(potherm.__version__) >= numbers(version)


def test_every_public_name_keeps_its_arguments_and_members(promised):
    today = observe.public_names()
    for name, described in promised["names"].items():
        if isinstance(getattr(potherm, name), type):
            assert set(described) <= set(today[name]), name
        else:
            assert today[name][: len(described)] == described, name
            assert not any("empty" in default for *_, default in today[name][len(described) :])


def test_every_command_keeps_its_arguments_and_flags(promised):
    today = observe.command_line()
    for name, command in promised["command_line"].items():
        count = len(command["arguments"])
        assert today[name]["arguments"][:count] == command["arguments"], name
        assert not any(today[name]["arguments"][count:]), name
        assert command["flags"].items() <= today[name]["flags"].items(), name


def test_every_rule_keeps_its_name(promised, results):
    assert set(promised["rules"]) <= set(observe.rule_names(results.parent))


def test_every_key_of_a_study_is_still_known(promised):
    assert set(promised["study_keys"]) <= set(observe.study_keys())


def as_far_as(known, today):
    """Cut today's data down to the keys that a release knew."""
    if isinstance(known, dict) and isinstance(today, dict):
        return {key: as_far_as(known[key], today[key]) for key in known if key in today}
    if isinstance(known, list) and isinstance(today, list) and len(known) == len(today):
        return list(map(as_far_as, known, today))
    return today


def test_every_study_has_the_values_and_defaults_that_it_had(release, promised):
    assert as_far_as(promised["meanings"], observe.meanings(release)) == promised["meanings"]


def test_every_case_keeps_its_name(release, promised):
    assert observe.case_names(release) == promised["case_names"]


@pytest.mark.parametrize(
    ("release", "command"),
    [
        pytest.param(*pair, id=f"{pair[0].name}-{pair[1][:45]}")
        for pair in observe.pinned_commands()
    ],
)
def test_every_command_keeps_its_exit_code_and_its_keys(command, promised, results):
    then, today = promised["outcomes"][command], observe.outcome(command, results.parent)
    assert today["exit"] == then["exit"]
    # A new version searches anew. Among the plates that it tries, a key need not be null again,
    # and a list need not have items again.
    tried = {key.partition(":")[0] for key in today["keys"] if key.startswith(".evaluated[].")}
    other_values = {f"{path}{value}" for path in tried for value in (": null", "[]: text")}
    assert not set(then["keys"]) - set(today["keys"]) - other_values
