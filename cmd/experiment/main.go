// Experiment computes general equilibria, and compares the methods that do.
//
// Run "experiment --help" for its commands.
package main

import "github.com/walraslab/walraslab/cmd/experiment/cli"

func main() { cli.Main() }
