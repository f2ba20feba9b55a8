#pragma once

// An explanation's JSON, in the database and in what commands print. Heavy: for .cpp files only.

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
REGROUP_JSON_FIELDS(ReleaseAccount::Observed, observed_mean_hours, pauses, pause_cap_hours)
REGROUP_JSON_FIELDS(ReleaseAccount::Periods, period_hours, periods)
REGROUP_JSON_FIELDS(GrowthAccount::Compounding, per_week, per_week_interval, beta_per_hour,
                    beta_interval, cycles, evidence, weight)
REGROUP_JSON_FIELDS(Adjustment, trend, ages)

void map_fields(auto& io, MaybeConst<GrowthAccount::Fitted> auto& fitted) {
  REGROUP_MAP_FIELDS(fitted, per_week_interval, faults, weeks, arrivals_per_week, lasting_share,
                     compounding);
  io.field_if_set("mean_weight", fitted.mean_weight);
}

void map_fields(auto& io, MaybeConst<ReleaseAccount::Test> auto& test) {
  io.field("statistic", test.result.statistic);
  io.field("df", test.result.degrees_of_freedom);
  io.field("p_value", test.result.p_value);
  io.field_if_set("variance_over_mean", test.variance_over_mean);
}

void map_fields(auto& io, MaybeConst<ReleaseAccount> auto& account) {
  REGROUP_MAP_FIELDS(account, type, origin, reason, mean_hours, gaps, significance, chi_square,
                     dispersion, classes);
  io.part_if_set("pauses", account.observed);
  io.part_if_set("periods", account.tests);
}

void map_fields(auto& io, MaybeConst<GrowthAccount> auto& account) {
  REGROUP_MAP_FIELDS(account, origin, per_week, beta_per_hour);
  io.field_if_set("missing", account.missing);
  io.part_if_set("faults", account.fitted);
}

void map_fields(auto& io, MaybeConst<Prices::UnderThreshold> auto& prices) {
  io.field("per_release", prices.per_release);
  io.field_if_set("remaining_if_coordinating", prices.remaining_if_coordinating);
  io.field_if_set("remaining_if_going_on", prices.remaining_if_going_on);
}

void map_fields(auto& io, MaybeConst<Prices> auto& prices) {
  REGROUP_MAP_FIELDS(prices, stopping, fixing, waiting_per_week);
  io.part_if_set("per_release", prices.under_threshold);
}

void map_fields(auto& io, MaybeConst<Explanation> auto& explanation) {
  REGROUP_MAP_FIELDS(explanation, modules, rolling, backlog, why, no_threshold, threshold_rule,
                     plain_threshold, rare_release_factor, threshold_range, sensitivity,
                     next_coordination, expected_remaining_cost, costs);
  REGROUP_MAP_FIELDS(explanation.provenance, fitted_to, inputs, release_process, fault_growth,
                     notes);
  io.field("counted", explanation.counted);
  io.field_if_set("adjustment", explanation.adjustment);
}

}  // namespace regroup
