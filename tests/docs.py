"""The code blocks of the manual."""

import re
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]


def blocks(page, *languages):
    found = re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", (CHECKOUT / page).read_text("utf-8"))
    return [block for language, block in found if language in languages]
