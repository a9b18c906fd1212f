"""The worksheet functions. Every host, the template and the manual's table derive from these."""

from xlbinom.worksheet.declaration import Function
from xlbinom.worksheet.topics import (
    bounds,
    comparison,
    demonstration,
    hours,
    inspection,
    lots,
    stages,
    thresholds,
    verification,
)

FUNCTIONS: dict[str, Function] = {
    function.name: function
    for topic in (
        bounds.DECLARED,
        demonstration.DECLARED,
        verification.DECLARED,
        lots.DECLARED,
        inspection.DECLARED,
        comparison.DECLARED,
        stages.DECLARED,
        hours.DECLARED,
        thresholds.DECLARED,
    )
    for function in topic
}
