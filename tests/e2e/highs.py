"""Prints what HiGHS finds in each model file named, as one JSON object."""

import json
import sys

import highspy


def load(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if highs.readModel(path) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS does not read {path} cleanly")
    return highs


def optimum(path, relaxed):
    highs = load(path)
    highs.setOptionValue("solve_relaxation", relaxed)
    highs.run()
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if status != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"{path}: {status}")
    return highs.getInfo().objective_function_value


def facts(path):
    model = load(path).getLp()
    return {
        "optimum": optimum(path, relaxed=False),
        "lp": optimum(path, relaxed=True),
        "integers": sum(kind == highspy.HighsVarType.kInteger for kind in model.integrality_),
        "rows": model.num_row_,
    }


print(json.dumps({path: facts(path) for path in sys.argv[1:]}))
