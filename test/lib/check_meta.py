"""Checks an unpacked archive's META.json against version 1.0.0 of PGXN's specification, and
against the files beside it."""

import json
import re
import sys
from pathlib import Path

REQUIRED = {"name", "version", "abstract", "maintainer", "license", "provides", "meta-spec"}
OPTIONAL = {"description", "generated_by", "tags", "no_index", "prereqs", "release_status",
            "resources"}
SEMVER = r"(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)"

root = Path(sys.argv[1])
meta = json.loads((root / "META.json").read_text())

assert REQUIRED <= meta.keys() <= REQUIRED | OPTIONAL
assert meta["meta-spec"]["version"] == "1.0.0"
assert re.fullmatch(r"[^\s/\\]{2,}", meta["name"])
assert re.fullmatch(SEMVER, meta["version"])
assert re.fullmatch(r".+ <[^@\s]+@[^@\s]+>", meta["maintainer"])
assert meta["license"] == "gpl_3"
assert meta["release_status"] in ("stable", "testing", "unstable")
assert all(re.fullmatch(r"[^/\\]{2,255}", tag) for tag in meta["tags"])
assert root.name == f"{meta['name']}-{meta['version']}"

for phase, relationships in meta["prereqs"].items():
    assert phase in ("configure", "build", "test", "runtime", "develop")
    for relationship, versions in relationships.items():
        assert relationship in ("requires", "recommends", "suggests", "conflicts")
        assert all(version == 0 or re.fullmatch(SEMVER, version) for version in versions.values())

for name, extension in meta["provides"].items():
    assert (root / extension["file"]).is_file() and (root / extension["docfile"]).is_file()
    assert re.fullmatch(SEMVER, extension["version"])
    major_minor = extension["version"].rpartition(".")[0]
    assert f"default_version = '{major_minor}'" in (root / f"{name}.control").read_text()
