"""An age-structured population with added mortality and density dependence (Goujon and Gascuel).

Only females are counted, once a year, just after the births. Every array by age has one entry
for each age from 0 to ``longevity - 1`` on its last axis, and nobody outlives the last.
"""

from stenella.methods.leslie.compensation import compensatory_capacities, mnpl
from stenella.methods.leslie.equilibrium import Equilibrium, find_equilibria, halving_time
from stenella.methods.leslie.life_history import LifeHistory
from stenella.methods.leslie.model import AgeModel, Response
from stenella.methods.leslie.projection import next_year, project
from stenella.methods.leslie.rates import VitalRates

__all__ = [
    "AgeModel",
    "Equilibrium",
    "LifeHistory",
    "Response",
    "VitalRates",
    "compensatory_capacities",
    "find_equilibria",
    "halving_time",
    "mnpl",
    "next_year",
    "project",
]
