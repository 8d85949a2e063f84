#pragma once

namespace twocol::command {

/// From now on, the first SIGINT or SIGTERM lets the run keep its work; a second ends it at once.
void catch_interrupts();

bool interrupted();

}  // namespace twocol::command
