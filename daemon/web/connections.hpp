#pragma once

namespace regroup {

// Shuts down this process's connections that were accepted on `port`. The HTTP library waits for
// its clients when it stops, and one that drips bytes would never let it.
void hang_up_on_clients(int port);

}  // namespace regroup
