"""Text files in the encodings that the manual promises, and in others."""

import pytest
from mindspell.drivers import DriverError
from mindspell.drivers.files.records import text_of
from mindspell.drivers.textfile import legacy_encoding, read_text

WESTERN = ["Öl", "Café", "Größe été", "niño ¿Qué?", "ÄÖÜß", "ÁÉÍÓÚÑ", "àèéìòù", "cœur", "5° 3×3 µV – €5", "ñ"]
SURROUNDINGS = ["{}", "{}\nHund\nKatze\n", 'kind = "speller"\nboard = ["ABC", "{}"]\n', "1.5\ttarget\t{}\n"]
OTHERS = {"cp1251": "кот дом мама рыба", "cp1253": "ήλιος γάτα ψάρι", "shift_jis": "ねこ いぬ 言葉"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_short_file_with_a_few_accents_is_read_exactly(write, encoding):
    texts = [around.format(words) for words in WESTERN for around in SURROUNDINGS]
    assert [read_text(write("a.txt", text, encoding), 1) for text in texts] == texts


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_an_accent_at_the_end_of_a_long_file_counts(write, encoding):
    assert read_text(write("a.txt", "1.5\t2.5\n" * 100_000 + "Tür\n", encoding), 1).endswith("\nTür\n")


@pytest.mark.parametrize(("code_page", "words"), OTHERS.items())
def test_another_script_needs_its_code_page_named_which_leaves_unicode_alone(write, code_page, words):
    text = f"# Mine\n{words}\n"
    with pytest.raises(DriverError, match=r"a\.txt, line 2: .* --encoding"):
        read_text(write("a.txt", text, code_page), 1)
    with legacy_encoding(code_page):
        for encoding in (code_page, "utf-8", "utf-16"):
            assert read_text(write("a.txt", text, encoding), 1) == text


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
@pytest.mark.parametrize("label", ["µV", "°C", "Stirn Mitte ü", "Señal", "Fp1", ""])
def test_a_field_of_a_recordings_header_is_read_exactly(label, encoding):
    assert text_of(label.encode(encoding).ljust(16)) == label
