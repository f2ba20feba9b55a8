#pragma once

// The ledger's form in a cursor. Slow to compile, so only .cpp files include it.

#include "connectors/base/json_fields.hpp"
#include "connectors/sources/builds/failure_ledger.hpp"

namespace regroup {

REGROUP_JSON_FIELDS(LegFailure, builds, order, since, seen, suite, stands_for, in_one_shard, missed,
                    missed_by_suite)
REGROUP_JSON_FIELDS(FailingTest, fault, legs)
REGROUP_JSON_FIELDS(Breakage, at, label, link, title, mended, deleted)
REGROUP_JSON_FIELDS(LegReport, order, at)
REGROUP_JSON_FIELDS(JobLedger, order, tests, breakages, legs, horizon)

}  // namespace regroup
