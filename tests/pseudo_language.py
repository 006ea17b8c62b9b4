"""A made-up language: English in quotes, and a third longer. It is added as any language is, by one file."""

import re
import shutil

from babel.messages import Catalog
from mindspell.assets import language
from mindspell.assets.catalog_files import forms
from mindspell.assets.scripts import catalogs

CODE = "eo"
OPENS = "«"
CLOSES = "»"


def lengthened(text):
    if text.isupper() and len(text) > 2:
        return text
    padding = " ".join(re.findall(".{1,6}", "ñ" * (len(re.sub(r"\{.*?\}", "", text)) // 3)))
    return f"{OPENS}{text}{padding}{CLOSES}"


def add_language(folder, monkeypatch, translations, code=CODE):
    """Have the game read its catalogs from this folder, with one more."""
    shutil.copytree(language.CATALOGS, folder)
    monkeypatch.setattr(language, "CATALOGS", folder)
    language.catalog_file(code).parent.mkdir(parents=True)
    catalog = Catalog(locale=CODE, fuzzy=False)
    for message, translation in translations.items():
        catalog.add(message, translation)
    catalogs.write(language.catalog_file(code), catalog)
    monkeypatch.setattr(language, "_catalogs", {})


def add_pseudo_language(folder, monkeypatch):
    messages = [message for message in catalogs.read(catalogs.TEMPLATE) if message.id]
    translations = {
        message.id: tuple(map(lengthened, forms(message.id)))
        if message.pluralizable
        else lengthened(message.id)
        for message in messages
    }
    add_language(folder, monkeypatch, translations)


def untranslated(text):
    """The words that stand outside all quotes, but for those in capitals, which are spelled."""
    count = 1
    while count:
        text, count = re.subn(f"{OPENS}[^{OPENS}{CLOSES}]*{CLOSES}", " ", text)
    months = ["jan", "feb", "mar", "apr", "maj", "jun", "jul", "aŭg", "sep", "okt", "nov", "dec"]
    return {
        word
        for word in re.findall(r"[^\W\d_]{3,}", text)
        if not word.isupper() and word.lower() not in months
    }
