// Package external solves an economy with another program: a [Script] that speaks
// a line protocol, or any solver that reads AMPL's .nl files ([AMPL]).
//
// The program is not trusted. It is started directly, never through a shell, and
// is ended with all its children (process.go). Its answer is graded like any
// other, so a crash, a hang, a flood of output or a false answer is a Result with
// a reason.
//
// script.go has the protocol. expression.go and model.go state an economy as
// formulas, nl.go writes them, and ampl.go runs the solver and reads its answer.
//
// References:
//   - D. M. Gay, Writing .nl Files, Sandia report SAND2005-7907P, 2005.
package external
