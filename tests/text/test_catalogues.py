from collections import Counter
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from pieli.text.catalogue import entries
from pieli.text.messages import Template
from tools.update_catalogues import LANGUAGES, templates, update


@pytest.fixture(scope="module")
def wanted():
    return templates()


def places(wording, template):
    """A form of a plural may spell its count out, as "One element" does."""
    found = {(name, spec) for _, name, spec, _ in Formatter().parse(wording) if name is not None}
    return found - {("count", "")} if template.plural else found


def translations(template, language):
    entry = entries(language).get(template.text)
    if entry is None or entry.pluralizable != bool(template.plural):
        return [""]
    return entry.string if entry.pluralizable else [entry.string]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_template_has_a_translation(wanted, language):
    assert sorted(template.text for template in wanted if not all(translations(template, language))) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_translation_has_the_places_of_its_template(wanted, language):
    differing = [
        wording
        for template in wanted
        for wording in filter(None, translations(template, language))
        if places(wording, template) != places(template.plural or template.text, template)
    ]
    assert differing == []


def test_places_have_plain_names(wanted):
    names = {name for template in wanted for name, _ in places(template.plural or template.text, template)}
    assert [name for name in names if not name.isidentifier()] == []


def test_no_singular_is_also_a_template_of_its_own(wanted):
    """A catalogue knows an entry by its singular alone."""
    assert [text for text, count in Counter(template.text for template in wanted).items() if count > 1] == []


def test_templates_come_from_python_scripts_pages_and_code_data(tmp_path):
    (tmp_path / "checks" / "codes").mkdir(parents=True)
    sources = {
        "a.py": 'say("Cover {cover:g} mm", cover=25)\nsay_plural("A bar", "{count} bars", 2)',
        "a.js": 'say("Plan"); sayPlural("One wall", "{count} walls", 3);',
        "a.html": '{{ say("Findings") }} {{ said(reason) }}',
        "checks/codes/a.toml": 'name = "A"\n[unconfirmed]\nk = "the factor k"',
    }
    for name, source in sources.items():
        (tmp_path / name).write_text(source)
    assert templates(tmp_path) == {
        *map(Template, ("Cover {cover:g} mm", "Plan", "Findings", "the factor k")),
        Template("A bar", "{count} bars"),
        Template("One wall", "{count} walls"),
    }


@pytest.mark.parametrize("call", ['say(f"{x} mm")', "say(text)", 'say_plural("A bar", text, 2)'])
def test_a_template_that_is_not_a_literal_is_refused(tmp_path, call):
    (tmp_path / "a.py").write_text(call)
    with pytest.raises(ValueError, match=r"a\.py:1: a template must be a literal"):
        templates(tmp_path)


def test_a_new_language_is_started_and_an_update_keeps_its_translations(tmp_path):
    path, bars = tmp_path / "pl.po", Template("A bar", "{count} bars")
    assert update(path, {Template("Wall"), Template("Gone"), bars}) == [
        bars,
        Template("Gone"),
        Template("Wall"),
    ]
    text = path.read_text(encoding="utf-8")
    assert "nplurals=3" in text
    path.write_text(text.replace('"Wall"\nmsgstr ""', '"Wall"\nmsgstr "Ściana"'), encoding="utf-8")
    assert update(path, {Template("Wall"), Template("5 % of it"), bars}) == [Template("5 % of it"), bars]
    with path.open("rb") as file:
        kept = [(entry.id, entry.string) for entry in read_po(file) if entry.id]
    assert kept == [("5 % of it", ""), (("A bar", "{count} bars"), ("", "", "")), ("Wall", "Ściana")]


def test_an_entry_that_stored_results_hold_outlives_its_source(tmp_path):
    path = tmp_path / "fi.po"
    update(path, {Template("Old")})
    entry = '# Stored results of an earlier release hold it.\nmsgid "Old"\nmsgstr "Vanha"'
    path.write_text(path.read_text("utf-8").replace('msgid "Old"\nmsgstr ""', entry), "utf-8")
    update(path, set())
    assert entry in path.read_text("utf-8")
