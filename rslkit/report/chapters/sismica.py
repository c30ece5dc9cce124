"""The records as the Regione Calabria's portal takes them."""

from collections.abc import Iterator

from rslkit.report.content import Heading, Item, Number, Table
from rslkit.report.exports.sismica import AGN_FIELDS
from rslkit.report.outline import sismica_rows
from rslkit.report.show import sentences
from rslkit.study import Study


def section(study: Study) -> Iterator[Item]:
    if not (records := sismica_rows(study)):
        return
    yield Heading(2, "Dati per il portale SISMI.CA")
    yield sentences("sismica")
    header = [f"{field.name}\n[{field.unit}]" if field.unit else field.name for field in AGN_FIELDS]
    rows = [
        [
            value if isinstance(value, str) else Number(value, field.decimals or 0)
            for field, value in zip(AGN_FIELDS, row, strict=True)
        ]
        for row in records
    ]
    yield Table("sismica", "Accelerogrammi naturali nel tracciato F1_EQK_AGN.", [header], rows, small=True)
