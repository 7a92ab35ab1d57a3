"""Writes the Stata and Excel files that the readers' tests use.

Run it from anywhere with pandas and openpyxl installed. The values are made up.
"""

import datetime as dt
import io
import struct
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

OUT = Path(__file__).resolve().parents[1] / "resources" / "files"
Order = Literal["little", "big"]
LONG_TEXT = "é" + "x" * 3000
# A value of each numeric type that occurs nowhere else, and Stata's .a and .z in that type.
CODES: dict[str, tuple[float, float, float]] = {
    "b": (77, 102, 127),
    "h": (7777, 32742, 32767),
    "i": (77777777, 2147483622, 2147483647),
    "f": (777.75, 2.0**127 * (1 + 1 / 4096), 2.0**127 * (1 + 26 / 4096)),
    "d": (7777.75, 2.0**1023 * (1 + 1 / 4096), 2.0**1023 * (1 + 26 / 4096)),
}


def stata(
    frame: pd.DataFrame,
    version: int,
    order: Order,
    dates: dict[str, str],
    strl: list[str],
) -> bytes:
    buffer = io.BytesIO()
    frame.to_stata(
        buffer,
        version=version,
        byteorder=order,
        write_index=False,
        time_stamp=dt.datetime(2020, 1, 1),
        convert_dates=dates,
        convert_strl=strl or None,
        variable_labels={"race": "Déclaré"},
        value_labels={"race": {1: "white", 2: "black", 3: "métis"}},
    )
    return buffer.getvalue()


def every_type(version: int, order: Order) -> bytes:
    """Six rows: the least value, the largest, a plain one, and the missing codes ., .a and .z."""

    def column(kind: str, dtype: str, least: float, largest: float) -> pd.Series:
        marker = CODES[kind][0]
        return pd.Series([least, largest, 1, None, marker, marker], dtype=dtype)

    days = pd.to_datetime(
        ["2019-07-01", "2019-10-01", "1959-10-01", None, "2020-01-01", "2020-04-01"]
    )
    frame = pd.DataFrame(
        {
            "b": column("b", "Int8", -127, 100),
            "h": column("h", "Int16", -32767, 32740),
            "i": column("i", "Int32", -2147483647, 2147483620),
            "f": column("f", "float32", -0.1, 1.5e38),
            "d": column("d", "float64", -0.1, 8.5e307),
            "name": ["Côte", "NA", "01001", "", "b", "Côte"],
            "race": np.array([1, 2, 3, 4, 2, 1], dtype="int8"),
            "day": days,
            "month": days,
            "quarter": days,
            "moment": days + pd.Timedelta("10:30:15"),
        }
    )
    strl = ["essay"] if version >= 117 else []
    if strl:
        frame["essay"] = [LONG_TEXT, "", "short", "short", "other", LONG_TEXT]
    dates = {"day": "td", "month": "tm", "quarter": "tq", "moment": "tc"}
    data = stata(frame, version, order, dates, strl)
    # pandas writes only the plain missing value, so the markers are swapped for the other codes.
    layout = ("<" if order == "little" else ">") + "".join(CODES)
    markers, code_a, code_z = (struct.pack(layout, *row) for row in zip(*CODES.values()))
    assert data.count(markers) == 2
    return data.replace(markers, code_a, 1).replace(markers, code_z, 1)


def as_release(data: bytes, release: int, order: Order) -> bytes:
    """Format 115 is laid out as 114 is. In 113 a display format has 12 bytes, not 49."""
    if release == 113:
        count = int.from_bytes(data[4:6], order)
        start = 109 + count * (1 + 33) + 2 * (count + 1)
        formats = b"".join(data[start + 49 * i :][:12] for i in range(count))
        data = data[:start] + formats + data[start + 49 * count :]
    return bytes([release]) + data[1:]


def panel() -> pd.DataFrame:
    """30 units over 8 quarters, from formulas that the tests repeat."""
    rows = [(unit, t) for unit in range(1, 31) for t in range(8)]
    return pd.DataFrame(
        {
            "id": [unit for unit, _ in rows],
            "t": [dt.datetime(2019 + t // 4, 1 + t % 4 * 3, 1) for _, t in rows],
            "y": [(unit * 7919 + t * t * unit * 613 + t * 104729) % 9973 / 4 for unit, t in rows],
            "x": [(unit * unit * 31 + t * t * t * 577 + unit * t * 17) % 4999 for unit, t in rows],
            "race": [1 + (unit + t * t) % 3 for unit, t in rows],
        }
    )


def workbook() -> Workbook:
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    notes = book.worksheets[0]
    notes.title = "Notes"
    notes.append(["Made-up values"])
    data = book.create_sheet("Data")
    data.append(["Firms, by month"])
    data.append([])
    data.append([None, " zip ", "month", "sales", "typed", "country", "listed"])
    data.append([None, 1001, dt.date(2019, 1, 31), 1.234, "1.234,5", "NA", True])
    data.append([])
    data.append([None, 1001, dt.date(2019, 2, 28), "#N/A", 2.5, "NA", False])
    data.append([None, 20002, dt.date(2019, 1, 31), "..", "7", "ZA", None])
    data.append([])
    data.append([None, "Source: made up"])
    for row in (4, 6, 7):
        data.cell(row, 2).number_format = "00000"
        data.cell(row, 4).number_format = '0.0 "days"'
    formulas = book.create_sheet("Formulas")
    formulas.append(["id", "x"])
    formulas.append([1, "=A2*2"])
    book.create_sheet("Empty")
    return book


def main() -> None:
    OUT.mkdir(parents=True, exist_ok=True)
    orders: tuple[Order, Order] = ("little", "big")
    for order in orders:
        for release in (113, 114, 115, 117, 118, 119):
            if release < 117:
                data = as_release(every_type(114, order), release, order)
            else:
                data = every_type(release, order)
            (OUT / f"types-{release}-{order}.dta").write_bytes(data)
    (OUT / "panel.dta").write_bytes(stata(panel(), 118, "little", {"t": "tq"}, []))
    panel().to_excel(OUT / "panel.xlsx", index=False)
    panel().set_index(["id", "t"]).to_excel(OUT / "merged.xlsx")
    workbook().save(OUT / "sheets.xlsx")


if __name__ == "__main__":
    main()
