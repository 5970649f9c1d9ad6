import numpy as np
import pytest

from hhmbo import InputError, qaplib

TAI12A_OPTIMUM = np.array([8, 1, 6, 2, 11, 10, 3, 5, 9, 7, 12, 4]) - 1  # As published.


def test_the_catalogue_has_every_instance():
    entries = qaplib.catalogue()
    assert len(entries) == 134
    nug30 = entries["nug30"]
    assert (nug30.n, nug30.best_known, nug30.proven) == (30, 6124, True)
    assert not entries["tai100a"].proven


def test_taillards_instances_load_with_no_file(empty_cache):
    names = qaplib.available()
    assert len(names) == 12
    for name in names:  # load checks each against the checksum of QAPLIB's file.
        assert f"tai{len(qaplib.load(name).flow)}a" == name
    instance, p = qaplib.load("TAI12A"), TAI12A_OPTIMUM
    assert (instance.flow * instance.distance[np.ix_(p, p)]).sum() == instance.best_known == 224416


def test_every_file_agrees_with_the_catalogue(qaplib_dir):
    for name, entry in qaplib.catalogue().items():
        numbers = (qaplib_dir / f"{name}.dat").read_text().split()[-2 * entry.n**2 :]
        instance = qaplib.load(name)
        assert np.array_equal(np.ravel([instance.flow, instance.distance]), list(map(int, numbers)))


def test_a_missing_instance_says_what_to_download_and_where_to_put_it(empty_cache):
    with pytest.raises(InputError, match=r"hhmbo qaplib fetch.*qapdata\.tar\.gz") as caught:
        qaplib.load("nug30")
    assert str(empty_cache) in str(caught.value)


@pytest.mark.parametrize(
    ("name", "message"),
    [("nug31", "Did you mean .*nug30"), ("../nug30", "must be a QAPLIB name"), (30, "got 30")],
)
def test_an_unknown_name_is_refused(empty_cache, name, message):
    with pytest.raises(InputError, match=message):
        qaplib.load(name)


def test_other_numbers_under_a_known_name_are_refused(empty_cache):
    empty_cache.mkdir(parents=True)
    (empty_cache / "kra32.dat").write_text("32\n" + "1 " * 2048)
    with pytest.raises(InputError, match=r"kra32\.dat fails its checksum"):
        qaplib.load("kra32")


def test_the_named_folder_comes_first_and_may_hold_other_instances(empty_cache, monkeypatch):
    empty_cache.mkdir(parents=True)
    (empty_cache / "own1.dat").write_text("1\n2 3")
    (empty_cache.parent / "own1.qap").write_text("1 35 35\n5 7")
    monkeypatch.setenv("HHMBO_QAPLIB", str(empty_cache.parent))
    instance = qaplib.load("own1")
    assert (instance.flow.item(), instance.best_known) == (5, None)
