#pragma once

// An explanation's JSON, in the database and in what commands print. It is slow to compile, so only
// .cpp files include it.

#include "connectors/base/json_fields.hpp"
#include "daemon/advisor/explanation.hpp"

template <>
struct nlohmann::adl_serializer<regroup::Input::Value> {
  static void to_json(regroup::Json& json, const regroup::Input::Value& value) {
    std::visit([&](const auto& held) { json = held; }, value);
  }
  static void from_json(const regroup::Json& json, regroup::Input::Value& value) {
    if (json.is_string())
      value = json.get<std::string>();
    else if (json.is_number_integer())
      value = json.get<std::int64_t>();
    else
      value = json.get<double>();
  }
};

namespace regroup {

REGROUP_JSON_FIELDS(Interval, low, high)
REGROUP_JSON_FIELDS(Input, name, value, origin, events)
REGROUP_JSON_FIELDS(Sensitivity, key, halved, doubled)
REGROUP_JSON_FIELDS(Forecast, release, earliest_release, latest_release, at, earliest, latest)
REGROUP_JSON_FIELDS(estimator::CountClass, least, most, observed, expected)
REGROUP_JSON_FIELDS(estimator::ChiSquareTest, statistic, UNDER_KEY(degrees_of_freedom, "df"),
                    p_value)
REGROUP_JSON_FIELDS(ReleaseAccount::Observed, observed_mean_hours, pauses, pause_cap_hours)
REGROUP_JSON_FIELDS(ReleaseAccount::Periods, period_hours, periods)
REGROUP_JSON_FIELDS(GrowthAccount::Compounding, per_week, per_week_interval, beta_per_hour,
                    beta_interval, cycles, evidence, weight)
REGROUP_JSON_FIELDS(Adjustment, trend, ages)
REGROUP_JSON_FIELDS(GrowthAccount::Fitted, per_week_interval, faults, weeks, arrivals_per_week,
                    lasting_share, compounding, IF_SET(mean_weight))
REGROUP_JSON_FIELDS(ReleaseAccount::Test, INLINED(result), IF_SET(variance_over_mean))
REGROUP_JSON_FIELDS(ReleaseAccount, type, origin, reason, mean_hours, gaps, significance,
                    chi_square, dispersion, classes, INLINED_IF_SET(observed, "pauses"),
                    INLINED_IF_SET(tests, "periods"))
REGROUP_JSON_FIELDS(GrowthAccount, origin, per_week, beta_per_hour, IF_SET(missing),
                    INLINED_IF_SET(fitted, "faults"))
REGROUP_JSON_FIELDS(Prices::UnderThreshold, per_release, IF_SET(remaining_if_coordinating),
                    IF_SET(remaining_if_going_on))
REGROUP_JSON_FIELDS(Prices, stopping, fixing, waiting_per_week,
                    INLINED_IF_SET(under_threshold, "per_release"), IF_SET(fault_per_week))
REGROUP_JSON_FIELDS(Provenance, fitted_to, inputs, release_process, fault_growth, notes)
REGROUP_JSON_FIELDS(Explanation, modules, rolling, backlog, why, no_threshold, threshold_rule,
                    plain_threshold, rare_release_factor, threshold_range, sensitivity,
                    next_coordination, expected_remaining_cost, costs, INLINED(provenance), counted,
                    IF_SET(adjustment), IF_SET(sprint_allowance))

}  // namespace regroup
