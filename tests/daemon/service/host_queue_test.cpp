#include "daemon/service/host_queue.hpp"

#include <gmock/gmock.h>

#include <vector>

namespace regroup::host_queue_test {
namespace {

std::vector<HostQueue::Ticket> begin_all(HostQueue& queue) {
  std::vector<HostQueue::Ticket> begun;
  for (; queue.next(); queue.begin_next()) begun.push_back(*queue.next());
  return begun;
}

TEST(HostQueue, GivesAHostFourTurnsAtATimeInOrder) {
  HostQueue queue;
  for (HostQueue::Ticket ticket = 0; ticket < 7; ++ticket)
    queue.add(ticket < 6 ? "a" : "b", ticket);
  EXPECT_THAT(begin_all(queue), testing::ElementsAre(0, 6, 1, 2, 3));
  queue.end_one("b");
  EXPECT_THAT(begin_all(queue), testing::IsEmpty());
  queue.end_one("a");
  queue.add("a", 0);
  EXPECT_THAT(begin_all(queue), testing::ElementsAre(4));
}

TEST(HostQueue, HasALimitOverAllHosts) {
  HostQueue queue;
  for (HostQueue::Ticket ticket = 0; ticket < 200; ++ticket)
    queue.add(std::to_string(ticket), ticket);
  EXPECT_THAT(begin_all(queue), testing::SizeIs(128));
  queue.end_one("5");
  EXPECT_THAT(begin_all(queue), testing::ElementsAre(128));
}

}  // namespace
}  // namespace regroup::host_queue_test
