"""Fetching, from a server on loopback and from local archives."""

import gzip
import http.server
import io
import tarfile
import threading
import zipfile

import pytest

from hhmbo import InputError, qaplib
from hhmbo.qaplib import archives, places
from hhmbo.qaplib.taillard import generate


def instance_file(n):
    rows = [" ".join(map(str, row)) for matrix in generate(n) for row in matrix]
    return "\n".join([str(n), *rows]).encode()


GOOD = {"qapdata/tai12a.dat": instance_file(12), "qapdata/tai15a.dat": instance_file(15)}


def tar_of(members, mode="w:gz"):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode=mode) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            if isinstance(content, str):
                member.type, member.linkname, content = tarfile.SYMTYPE, content, b""
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def zip_of(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def files_in(folder):
    return sorted(path.name for path in folder.rglob("*") if not path.is_dir())


@pytest.fixture
def serve(empty_cache, monkeypatch):
    """Return a function that serves some bytes on loopback, and gives their address."""
    pages = {}

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            status, length, body = pages[self.path]
            self.send_response(status)
            self.send_header("Content-Length", str(length))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    def publish(body, status=200, length=None):
        path = f"/{len(pages)}/qapdata.tar.gz"
        pages[path] = (status, length or len(body), body)
        return f"http://127.0.0.1:{server.server_port}{path}"

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(places, "MIRRORS", ())
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield publish
        server.shutdown()


def test_fetched_instances_are_where_load_looks(serve, empty_cache):
    fetched = qaplib.fetch(serve(tar_of({**GOOD, "README": b"hello", "nug12.dat": "../link"})))
    assert list(fetched.kept) == files_in(empty_cache) == ["tai12a.dat", "tai15a.dat"]
    assert places.find_file("tai15a") == empty_cache / "tai15a.dat"


@pytest.mark.parametrize("kind", ["w", "w:gz", "w:bz2", "w:xz", "zip"])
def test_a_local_archive_of_any_common_kind_unpacks(tmp_path, kind):
    (tmp_path / "archive").write_bytes(zip_of(GOOD) if kind == "zip" else tar_of(GOOD, kind))
    qaplib.fetch(tmp_path / "archive", folder=tmp_path / "out")
    assert (tmp_path / "out/tai12a.dat").read_bytes() == instance_file(12)


def test_the_next_mirror_is_tried_when_one_fails(serve, monkeypatch):
    monkeypatch.setattr(places, "MIRRORS", (serve(b"", status=404), serve(tar_of(GOOD))))
    assert len(qaplib.fetch().kept) == 2


def test_with_no_mirror_in_reach_it_says_what_to_do(serve, monkeypatch, empty_cache):
    monkeypatch.setattr(places, "MIRRORS", (serve(b"", status=503),))
    with pytest.raises(InputError, match=r"503.*\n.*download .*qapdata\.tar\.gz") as caught:
        qaplib.fetch()
    assert str(empty_cache) in str(caught.value)


WHOLE = tar_of(GOOD)
REFUSED = {
    "broke after 300 of": (WHOLE[:300], len(WHOLE)),
    "is damaged": (WHOLE[:-6], None),
    "no tar or zip": (b"<html>Moved</html>", None),
    "holds no instance": (tar_of({"index.html": b""}), None),
    "checksum: tai12a.dat": (tar_of({"tai12a.dat": instance_file(12) + b"1"}), None),
    r"'\.\./tai17a.dat' leaves": (tar_of({**GOOD, "../tai17a.dat": instance_file(17)}), None),
    "'/tai17a.dat' leaves": (tar_of({**GOOD, "/tai17a.dat": instance_file(17)}), None),
    "leaves the folder": (zip_of({**GOOD, "a\\..\\..\\tai17a.dat": b""}), None),
    "more than the limit": (b"", 2**40),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_archive_is_refused_and_nothing_is_lost(serve, empty_cache, tmp_path, cause):
    empty_cache.mkdir(parents=True)
    (empty_cache / "tai12a.dat").write_text("as before")
    body, length = REFUSED[cause]
    with pytest.raises(InputError, match=cause):
        qaplib.fetch(serve(body, length=length))
    assert files_in(tmp_path) == ["tai12a.dat"]
    assert (empty_cache / "tai12a.dat").read_text() == "as before"


def test_one_wrong_member_does_not_cost_the_others(serve, empty_cache):
    wrong = {"kra32.dat": b"32\n" + b"1 " * 2048, "nug12.sln": b"2 5\n1 2"}
    solution = {"tai12a.sln": b"12 224416\n8 1 6 2 11 10 3 5 9 7 12 4"}
    fetched = qaplib.fetch(serve(tar_of({**GOOD, **wrong, **solution})))
    assert fetched.refused == ("kra32.dat", "nug12.sln")
    assert files_in(empty_cache) == ["tai12a.dat", "tai12a.sln", "tai15a.dat"]


@pytest.mark.parametrize("pack", [gzip.compress, lambda zeros: zip_of({"nug12.dat": zeros})])
def test_a_small_archive_that_unpacks_past_the_limit_is_refused(monkeypatch, pack):
    monkeypatch.setattr(archives, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="limit of 1 MiB"):
        archives.unpack(pack(bytes(2**21)), "small")


def test_a_folder_that_cannot_be_made_is_named(serve, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=r"Cannot write to .*file"):
        qaplib.fetch(serve(WHOLE), folder=tmp_path / "file")
