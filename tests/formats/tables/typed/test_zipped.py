import io
import zipfile

import pytest
from support import SAMPLES

import elasp

NURSERY = sorted((SAMPLES / "nursery").glob("*.csv"))
QUERY = "pots >= 60 and plant_id some (Shrub and grower_id some organic)"


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("suffix", [".csv", ".txt"])
def test_an_archive_gives_what_its_tables_do(suffix, write):
    members = {f"data/{each.stem}{suffix}": each.read_bytes() for each in NURSERY}
    members |= {"data/": "", "__MACOSX/data/._plants.csv": "\0", ".DS_Store": "\0", "README.txt": "Hello, you"}
    kb = elasp.load(write("all.zip", zipped(members)))
    assert [each.id for each in kb.instances(QUERY)] == ["deliveries_1", "deliveries_12"]
    assert kb.warnings == ("all.zip: read only its tables, and left out 1 file: `README.txt`",)


def test_json_that_holds_no_records_is_left_out(write):
    kb = elasp.load(write("a.zip", zipped({"about.json": '{"v": 1}', "t.json": '[{"n": 1}]'})))
    assert [each.id for each in kb.instances("n = 1")] == ["t_1"]
    assert "`about.json`" in kb.warnings[0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: zipped({"a.obo": "[Term]"}), "a.zip: the zip archive holds no table, only `a.obo`; unpack it"),
        (lambda: zipped({"d/t.json": '[{"a": 1},\n{]'}), "a.zip/d/t.json:2: this is not valid JSON"),
        (lambda: zipped({"t.csv": bytes(65 << 20)}), "unpacks to more than 64 MiB"),
        (lambda: zipped({f"{each}.csv": "" for each in range(1001)}), "more tables than the limit"),
        (lambda: zipped({"t.csv": "id,n\n" * 9})[:-30], "damaged or cut off"),
    ],
)
def test_a_bad_archive_gets_one_message(make, message, write):
    with pytest.raises(elasp.InputError, match=message):
        elasp.load(write("a.zip", make()))
