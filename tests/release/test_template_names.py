"""Scripts set and read the template's defined names. Add to this list; never remove a name."""

import pytest

from tests.template.reading import stored

NAMES = {
    "Calc": "Failures Level Lower LowerRisk Method Observed PriorA PriorB Reliability RisksSuit "
    "Sentence Trials TwoSidedOnly Upper UpperRisk Warning",
    "Cover": "Confidence Method Trials",
    "Log": "Goal Risk",
    "Plan": "Accept AQL Chance Confidence ConsumerRisk Expected Failures Fixed Inspect Length "
    "MostFailures OnHand ProducerRisk Reliability RQL Series Shape Units",
    "Sim": "Draws Seed",
    "Start": "Checks",
}
NAMES["Plan"] += " LotSize Seen Sentence Verdict"
NAMES |= {
    "Fix": "DifferenceLower DifferenceUpper FailuresAfter FailuresBefore New Old PBetter Power "
    "Problem RatioLower RatioUpper Risk Sentence Size UnitsAfter UnitsBefore Verdict",
    "Lot": "Allowed Confidence Defectives Fewest Found Inspected Most Sample Sentence Total",
    "Prior": "High Likely Low Risk Seen Sentence Tested Units Verdict Warning",
    "Run": "Missions Seen Sentence Tested Verdict",
    "Seq": "AQL ConsumerRisk Log Most Problem ProducerRisk RQL Sentence TrueConsumerRisk "
    "TrueProducerRisk Units Verdict",
    "Width": "Confidence Expected Units Wanted",
    "Accept": "Accept Found OwnAccept OwnSample Reject Reliability Sample SecondAccept "
    "SecondSample Sentence Source Verdict",
    "History": "AQL Bound Inspection Level Method Next Sentence",
    "Hours": "Allowed Confidence Ended FIT Goal Needed Seen Sentence Shown Total",
    "Shot": "Bound Confidence Level Link Probability Sentence",
    "Verify": "Failures Listed Problem Results Serials Tested Title Verdicts",
}
NAMES["Calc"] += " Confidence Shown"
NAMES["Lot"] += " Reliability"


@pytest.mark.parametrize("prefix", NAMES)
def test_the_template_keeps_its_released_names(prefix):
    assert {f"{prefix}_{name}" for name in NAMES[prefix].split()} <= set(stored().defined_names)
