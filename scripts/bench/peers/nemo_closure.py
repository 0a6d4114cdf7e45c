"""Usage: nemo_closure.py PROGRAM PREDICATE…  Writes the exports of these predicates to the folder nemo."""

import sys

from nmo_python import NemoEngine, NemoOutputManager, load_file

engine = NemoEngine(load_file(sys.argv[1]))
engine.reason()
output = NemoOutputManager("nemo", overwrite=True)
for predicate in sys.argv[2:]:
    engine.write_result(predicate, output)
