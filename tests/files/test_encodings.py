import warnings

import pytest

from hhmbo import InputError, read_staff

NAMES = {
    "cp1252": ["José Muñoz", "Søren Kjær", "Zoë Müller", "François d\u2019Arc"],
    "cp1254": ["Çağr\u0131", "Ayşe Y\u0131lmaz", "İsmail Öztürk"],
    "cp1250": ["Łukasz Wiśniewski", "Jiří Dvořák", "Małgorzata"],
    "cp1257": ["Jānis Bērziņš", "Līga Kalniņa"],
    "cp1251": ["Иван Петров", "Мария Смирнова", "Алексей Кузнецов", "Ольга"],
    "cp1253": ["Γιώργος Παπαδόπουλος", "Μαρία Νικολάου"],
    "cp932": ["山田太郎", "さくら", "鈴木一郎"],
    "mac-roman": ["José Muñoz", "Zoë Müller"],
}
HARD_TO_TELL = {
    "gbk": ["王伟", "李娜", "张敏"],
    "big5": ["陳志明", "林淑芬"],
    "cp949": ["김민준", "이서연", "박지훈"],
    "cp1255": ["דוד כהן", "שרה לוי"],
    "cp1256": ["محمد علي", "فاطمة حسن"],
    "koi8-r": NAMES["cp1251"],
    "cp866": NAMES["cp1251"],
    "cp850": ["Jürgen Köhler", "René"],
    "iso8859-2": NAMES["cp1250"],
}


def names_in(path, **options):
    return [person.name for person in read_staff(path, **options)]


@pytest.mark.parametrize("page", NAMES)
def test_a_code_page_that_stands_out_is_read_with_a_note(save, page):
    with pytest.warns(UserWarning, match="cell A2.*--encoding"):
        assert names_in(save("\n".join(["Name", *NAMES[page]]), encoding=page)) == NAMES[page]


@pytest.mark.parametrize("page", HARD_TO_TELL)
def test_a_doubtful_code_page_is_never_misread_and_can_be_named(save, page):
    names = HARD_TO_TELL[page]
    path = save("\n".join(["Name", *names]), encoding=page)
    assert names_in(path, encoding=page) == names
    with warnings.catch_warnings(action="ignore"):
        try:
            outcome = names_in(path)
        except InputError as error:
            outcome = str(error)
    assert outcome == names or "--encoding" in outcome


def test_a_stray_byte_in_utf8_is_refused(tmp_path):
    path = tmp_path / "staff.csv"
    path.write_bytes("Name\nJosé\nRené\nZo".encode() + b"\xeb")
    with pytest.raises(InputError, match="encoding is mixed"):
        read_staff(path)


def test_accents_stored_apart_give_the_same_name(save):
    assert names_in(save("Name\nJose\u0301")) == ["José"]


def test_an_unknown_encoding_is_refused(save):
    with pytest.raises(InputError, match="unknown encoding 'klingon'"):
        read_staff(save("Name\nAda"), encoding="klingon")


def test_a_long_word_before_the_first_accent_is_no_trouble(save):
    name = "k" * 130 + "é"
    with pytest.warns(UserWarning, match="cp1252"):
        assert names_in(save(f"Name\n{name}", encoding="cp1252")) == [name]
