"""Everything that lists the settings agrees with their table. A failure says what to add."""

import dataclasses
import inspect
import pickle
import typing
from pathlib import Path

import leidenalg
import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._cli.flags import FLAGS
from signed_louvain_igraph._core.settings import Settings
from signed_louvain_igraph._optimiser import search_settings
from signed_louvain_igraph._optimiser.keywords import SearchKeywords
from signed_louvain_igraph._optimiser.runner import Runner
from signed_louvain_igraph._optimiser.settings import SETTINGS, check_value, with_defaults
from signed_louvain_igraph._optimiser.settings_columns import InLeidenalg, Setting

DOCS = Path(__file__).resolve().parents[2] / "docs"
SEARCH_FIELDS = {field.name for field in dataclasses.fields(Settings)}


def names_where(condition):
    return {name for name, setting in SETTINGS.items() if condition(setting)}


def assert_none(names, remedy):
    assert not names, f"{', '.join(sorted(names))}: {remedy}"


def test_every_setting_is_a_typed_keyword():
    keywords = SearchKeywords.__annotations__.keys()
    assert_none(SETTINGS.keys() - keywords, "add it to TuningKeywords in _optimiser/keywords.py")
    assert_none(keywords - SETTINGS.keys(), "add its row in _optimiser/settings.py")


def test_every_setting_is_an_attribute_of_the_optimiser():
    attributes = {
        name
        for name, value in vars(sl.Optimiser).items()
        if not (name.startswith("_") or inspect.isfunction(value))
    }
    assert_none(SETTINGS.keys() - attributes, "add it to Optimiser in _optimiser/optimiser.py")
    assert_none(attributes - SETTINGS.keys(), "add its row in _optimiser/settings.py")
    assert_none(
        names_where(lambda setting: getattr(sl.Optimiser(), setting.name) != setting.default),
        "take the default of the Optimiser's attribute from the table",
    )


def test_an_attribute_has_the_type_of_its_keyword():
    keywords = typing.get_type_hints(SearchKeywords)
    for name, kind in typing.get_type_hints(sl.Optimiser).items():
        # A keyword may also be None, for the default.
        assert kind is typing.Any or keywords.get(name, kind) in (kind, kind | None), name


def test_the_search_receives_every_setting_that_names_a_field():
    named = {setting.search_field for setting in SETTINGS.values()} - {None}
    assert_none(named - SEARCH_FIELDS, "add it to Settings in _core/settings.py")
    assert_none(
        SEARCH_FIELDS - named - {"n_iterations"},
        "no row in _optimiser/settings.py has it as its search_field",
    )
    combined = inspect.signature(search_settings._limits).parameters.keys()
    assert_none(
        names_where(lambda setting: setting.search_field == "limits") ^ combined,
        "_limits in _optimiser/search_settings.py must take exactly the settings of that field",
    )


def test_the_runner_reads_every_setting_that_the_search_does_not():
    others = names_where(lambda setting: not (setting.search_field or setting.own_routines))
    source = inspect.getsource(Runner)
    assert_none(
        {name for name in others if f'values["{name}"]' not in source},
        "give its row a search_field, or read it in _optimiser/runner.py",
    )


def test_the_search_has_the_defaults_of_the_table():
    from_table = search_settings.settings_from(with_defaults({"n_jobs": 1}), None)
    assert_none(
        {name for name in SEARCH_FIELDS if getattr(from_table, name) != getattr(Settings(), name)},
        "give it the same default in _core/settings.py as in the table",
    )


def test_every_default_passes_its_own_check():
    for name, setting in SETTINGS.items():
        assert check_value(name, setting.default) == setting.default


def test_a_row_must_say_what_happens_in_leidenalg():
    columns = dict(vars(SETTINGS["effort"]))
    del columns["in_leidenalg"]
    with pytest.raises(TypeError, match="in_leidenalg"):
        Setting(**columns)


def test_the_handover_can_do_what_each_row_says():
    def treated(treatment):
        return names_where(lambda setting: setting.in_leidenalg is treatment)

    assert_none(
        names_where(lambda setting: not isinstance(setting.in_leidenalg, InLeidenalg)),
        "in_leidenalg must be a member of InLeidenalg",
    )
    # leidenalg's optimiser accepts any attribute, and ignores those that it does not know.
    assert_none(
        treated(InLeidenalg.PASSED_ON) - vars(leidenalg.Optimiser).keys(),
        "leidenalg.Optimiser has no such property, so make it REFUSED",
    )
    translated = {"max_comm_size", "min_comm_size", "community_constraint_enforcement"}
    assert_none(
        treated(InLeidenalg.SIZE_LIMIT) ^ translated,
        "translate it in Handover._set_size_limits and list it here, or make it REFUSED",
    )
    assert_none(
        treated(InLeidenalg.IGNORED) - {"n_jobs"},
        "list it here if it can never change a result, or else make it REFUSED",
    )


def test_the_command_has_each_declared_flag_once():
    keywords = [flag.keyword for flag in FLAGS if flag.keyword in SETTINGS]
    assert sorted(keywords) == sorted(names_where(lambda setting: setting.flag))


def test_the_manual_names_every_setting_and_flag():
    def page(name):
        return (DOCS / name).read_text(encoding="utf-8")

    library, command = page("api.md") + page("leidenalg.md"), page("command.md")
    assert_none({name for name in SETTINGS if f"`{name}`" not in library}, "add it to docs/api.md")
    assert_none(
        {flag.flag for flag in FLAGS if f"`{flag.flag}" not in command}, "add it to docs/command.md"
    )


def test_a_setting_that_a_pickle_lacks_gets_its_default():
    stored = pickle.dumps(sl.Optimiser(n_restarts=3))
    assert b"max_communities" not in stored
    opened = pickle.loads(stored)
    assert (opened.n_restarts, opened.max_communities) == (3, None)


def test_the_optimiser_is_one_class():
    assert sl.Optimiser.__bases__ == (object,)


@pytest.mark.parametrize("module", [__name__, sl.Optimiser.__module__])
def test_only_a_subclass_may_have_other_attributes(monkeypatch, module):
    subclass = type("Labelled", (sl.Optimiser,), {"__module__": module})
    optimiser = subclass()
    optimiser.label = "mine"
    with pytest.raises(ValueError, match="n_restarts must be at least 1"):
        optimiser.n_restarts = 0
    monkeypatch.setattr(sl.Optimiser, "__module__", module)
    with pytest.raises(ValueError, match="label is no setting"):
        sl.Optimiser().label = "mine"
