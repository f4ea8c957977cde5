import numpy as np
import pandas as pd

from stenella.inputs.writer import csv_text


def test_formulas_are_defused_and_numbers_are_not():
    frame = pd.DataFrame(
        {
            "@name": ["=1+1", "-2+3", " =A1", "a;=B2"],
            "rate": [-0.02, 1e-20, np.nan, 3.0],
            "mixed": [-1, "-1.5", None, True],
            "day": pd.to_datetime(["1979-03-24", None, None, None]),
        }
    )
    assert csv_text(frame).splitlines() == [
        "'@name,rate,mixed,day",
        "'=1+1,-0.02,-1,1979-03-24",
        "'-2+3,1e-20,-1.5,",
        "' =A1,,,",
        '"a;=B2",3,True,',
    ]
