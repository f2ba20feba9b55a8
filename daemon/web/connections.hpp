#pragma once

namespace regroup {

// Shuts down this process's connections that were accepted on `port`. The HTTP library waits for
// its clients when it stops, so a client that sends very slowly could block the shutdown forever.
void hang_up_on_clients(int port);

}  // namespace regroup
