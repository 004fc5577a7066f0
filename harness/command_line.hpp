// The subcommands and their flags.
#pragma once

namespace harness {

/// Runs the subcommand that `main`'s arguments name, and returns the exit status.
int run_command_line(int count, char** words);

}  // namespace harness
