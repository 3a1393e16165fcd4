// Package bench holds the benchmarks: of the walk, averaging, the regional
// models, the exact solvers and the harness, at sizes that show how cost grows.
//
//	go test -bench . -count 10 ./bench > new.txt
//	benchstat old.txt new.txt
//
// The time of an operation is that of a whole call of solvers.Solve. Rates,
// such as steps/s, count the search alone. To compare with programs in C:
//
//	go run ./bench/baselines
package bench
