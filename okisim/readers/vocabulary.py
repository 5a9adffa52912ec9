"""What the words in a heading or title say. All patterns expect tidied text."""

import re

from okisim.readers.choices import UNITS, Unit
from okisim.usage.calendar import Band

SOLD = re.compile(
    r"売電|売り|発電|太陽光|逆潮流|余剰|放電"
    r"|\bsold\b|\bsell|\bexport(?:ed)?\b(?! (?:on|at|date))|generat(?:ion|ed(?! (?:on|at|by)))"
    r"|solar|feed.?in|(?<![a-z])pv"
)
_OTHER_QUANTITY = re.compile(
    r"円|¥|料金|金額|単価|請求|番号|コード|日数|気温|温度|湿度|前年|昨年|前月|曜日|電圧|電流|最大|最小|排出|充電|無効|契約|人数|%|℃|°"
    r"|(?<![a-z])(?:yen|jpy|cost|price|charge|amount|id|no|code|days|temp[a-z]*|co2|voltage|max[a-z]*|min|previous)(?![a-z])"
)
_BOUGHT = re.compile(r"買電|購入|順潮流|受電|import|purchas|bought")
_USED = re.compile(r"使用|消費|電力量|usage|consum|energy|(?<![a-z])use(?:d)?(?![a-z])")
SOLD_IN_TITLE = re.compile(r"売電|発電|逆潮流|\bsold\b|generation|energy export|exported (?:energy|kwh)")
SAYS_USAGE = re.compile(r"使用|消費|買電|usage|consum|import")
SOLD_ROW = re.compile(r"(?:売電|発電|逆潮流)(?:電力)?量?|sold|export(?:ed)?|generation")
_POWER = re.compile(r"電力|power")
_UNIT = re.compile(r"(?<![a-z])(k[ _-]?wh|wh|k[ _-]?w|w)(?![a-z])")
TOTAL = re.compile(r"合計|小計|総計|累計|平均|最大|最小|(?:^|[月年日\s])計$|total|sum|average|mean")
CUMULATIVE = re.compile(r"積算|累積|累計|指示数|指針|cumul|reading|register|meter")
START = re.compile(r"開始|(?<![a-z])(?:start|from|begin)")
END = re.compile(r"終了|(?<![a-z])(?:end|to$|until)")
DATE = re.compile(r"日時|日付|年月|月日|検針日|date|time|month")
TIME = re.compile(r"^時$|時刻|時間帯?$|コマ|^(?:time|hour|slot|period)")
AISEG_COLUMN = "主幹買電"
COST_FILE = re.compile(r"(?:min|hour|day|month|year)cost")
_BANDS: dict[Band, re.Pattern[str]] = {
    "night": re.compile(r"夜間|ナイト|深夜|night"),
    "living": re.compile(r"生活|リビング|living"),
    "day": re.compile(r"昼間|デイ|(?<![a-z/])(?<!per )day(?:time)?(?![a-z])"),
}


def is_never_usage(heading: str) -> bool:
    return bool(SOLD.search(heading)) or (bool(_OTHER_QUANTITY.search(heading)) and not _is_energy_despite(heading))


def _is_energy_despite(heading: str) -> bool:
    """ "amount (kWh)" and "kWh per 30 min" are energy, though each has a word that usually rules a column out."""
    rest = re.sub(r"amount|[0-9 ]min", "", heading)
    return unit_in(heading) in ("kWh", "Wh") and not _OTHER_QUANTITY.search(rest)


def usage_rank(heading: str) -> int:
    """Higher for a heading more surely the billed energy. Beside energy bought, what the home used is not it."""
    if _BOUGHT.search(heading):
        return 3
    if unit_in(heading) in ("kW", "W"):
        return 1
    if _USED.search(heading) or unit_in(heading):
        return 2
    return 1 if _POWER.search(heading) else 0


def unit_in(text: str) -> Unit | None:
    """The unit that the text names, if it names just one."""
    spelt = text.replace("キロワット時", " kwh ").replace("キロワット", " kw ")
    named = {re.sub("[ _-]", "", unit) for unit in _UNIT.findall(re.sub(r"w[ ・·]h(?![a-z])", "wh", spelt))}
    return next((unit for unit in UNITS if {unit.lower()} == named), None)


def band_in(heading: str) -> Band | None:
    return next((band for band, words in _BANDS.items() if words.search(heading)), None)
