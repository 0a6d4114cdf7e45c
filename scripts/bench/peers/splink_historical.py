"""Usage: splink_historical.py train|load people.csv model.json THRESHOLD...  Prints each record's cluster at each threshold.

The settings are those that Splink's documentation gives for this data ("Deduplicate 50k rows historical persons").
"""
import logging
import sys

import pandas as pd
import splink.comparison_library as cl
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

mode, table, model, *thresholds = sys.argv[1:]
people = pd.read_csv(table, dtype=str, keep_default_na=False, na_values=[""]).rename(columns={"id": "unique_id"})
people["both_names"] = people["first_name"] + " " + people["surname"]

DISTRICT = "substr(postcode_fake,1,3)"
KEYS = [
    ("substr(first_name,1,3)", "substr(surname,1,4)"),
    ("substr(first_name,1,2)", "substr(surname,1,2)", "substr(dob,1,4)"),
    ("dob", "birth_place"),
    ("dob", DISTRICT),
    *((name, other) for name in ("first_name", "surname") for other in ("dob", "postcode_fake", DISTRICT)),
]
SURE_KEYS = [
    ("first_name", "surname", "dob"),
    ("substr(first_name,1,2)", "surname", "substr(postcode_fake,1,2)"),
    ("dob", "postcode_fake"),
]


def trained():
    settings = SettingsCreator(
        link_type="dedupe_only",
        blocking_rules_to_generate_predictions=[block_on(*key) for key in KEYS],
        comparisons=[
            cl.ForenameSurnameComparison("first_name", "surname", forename_surname_concat_col_name="both_names"),
            cl.DateOfBirthComparison("dob", input_is_string=True),
            cl.PostcodeComparison("postcode_fake"),
            *(cl.ExactMatch(column).configure(term_frequency_adjustments=True) for column in ("birth_place", "occupation")),
        ],
        # Only its charts need these columns, and they cost time and memory.
        retain_matching_columns=False,
    )
    linker = Linker(people, settings, DuckDBAPI(), set_up_basic_logging=False)
    linker.training.estimate_probability_two_random_records_match([block_on(*key) for key in SURE_KEYS], recall=0.6)
    linker.training.estimate_u_using_random_sampling(max_pairs=5e6, seed=1)
    for key in (("first_name", "surname"), ("dob",)):
        linker.training.estimate_parameters_using_expectation_maximisation(block_on(*key), estimate_without_term_frequencies=True)
    linker.misc.save_model_to_json(model, overwrite=True)
    return linker


logging.getLogger("splink").setLevel(logging.ERROR)
linker = trained() if mode == "train" else Linker(people, model, DuckDBAPI(), set_up_basic_logging=False)
pairs = linker.inference.predict(threshold_match_probability=min(map(float, thresholds)))
for threshold in thresholds:
    clusters = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, float(threshold)).as_pandas_dataframe()
    clusters.assign(threshold=threshold)[["threshold", "unique_id", "cluster_id"]].to_csv(sys.stdout, index=False, header=False)
