package external_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/walraslab/walraslab/economy/generate"
	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/external"
)

// The test binary stands in for a script when it is given "script" and a way to behave.
func TestMain(m *testing.M) {
	if len(os.Args) != 3 || os.Args[1] != "script" {
		os.Exit(m.Run())
	}
	fmt.Println(`{"protocol": 1}`)
	for in := json.NewDecoder(os.Stdin); ; {
		var message struct{ Solve struct{ Start []float64 } }
		if in.Decode(&message) != nil {
			os.Exit(0)
		}
		answer := message.Solve.Start
		switch os.Args[2] {
		case "crash":
			log.Fatal("out of luck")
		case "hang":
			time.Sleep(time.Hour)
		case "flood":
			for {
				fmt.Print(strings.Repeat("x", 1<<16))
			}
		case "short":
			answer = answer[1:]
		}
		json.NewEncoder(os.Stdout).Encode(map[string][]float64{"answer": answer})
	}
}

func ExampleWriteNL() {
	e, err := generate.New(generate.Exchange, 3, 1)
	if err != nil {
		log.Fatal(err)
	}
	var file strings.Builder
	err = external.WriteNL(&file, e, external.Complementarity)
	fmt.Println(file.String()[:2], err)
	// Output: g3 <nil>
}

func TestAScriptIsNotTrusted(t *testing.T) {
	for behaviour, want := range map[string]string{"crash": "out of luck", "hang": "", "flood": "bytes without a message", "short": "numbers", "false": "residual", "missing": "no-such-program"} {
		script, limit, status := &external.Script{}, time.Minute, solvers.Failed
		script.Command = []string{os.Args[0], "script", behaviour}
		switch behaviour {
		case "missing":
			script.Command = []string{"no-such-program"}
		case "hang":
			limit, status = 200*time.Millisecond, solvers.Timeout
		}
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		r, err := solvers.Solve(ctx, testkit.Builtin(t, "table-1"), script, solvers.Settings{})
		cancel()
		script.Close()
		if err != nil || r.Status != status || !strings.Contains(r.Message, want) {
			t.Errorf("%s: %+v, %v", behaviour, r, err)
		}
	}
}

func solves(t *testing.T, solver solvers.Solver, names ...string) {
	for _, name := range names {
		e := testkit.Builtin(t, name)
		r, err := solvers.Solve(t.Context(), e, solver, solvers.Settings{Tolerance: 1e-6})
		if err != nil {
			t.Fatal(err)
		}
		if r.Status != solvers.Solved || testkit.Residual(e, r) > 1e-6 {
			t.Errorf("%s: %v (%s), residual %g", name, r.Status, r.Message, r.Residual)
		}
	}
}

func TestThePythonExample(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the example needs python3")
	}
	script := &external.Script{Program: external.Program{Command: []string{"python3", "newton.py"}, Dir: "../../examples/python"}}
	defer script.Close()
	solves(t, script, "shoven-whalley-tax", "scarf-exchange-10", "whey-glut")
}

func TestRealSolversReadBothForms(t *testing.T) {
	for form, libraries := range map[external.Form][]string{
		external.Complementarity: {"-I/usr/include/siconos", "-I/usr/include/siconos/numerics", "-lsiconos_numerics"},
		external.NLP:             {"-lipopt"},
	} {
		t.Run(form.String(), func(t *testing.T) {
			t.Parallel()
			program := filepath.Join(t.TempDir(), "solver")
			flags := append([]string{"-o", program, "testdata/" + form.String() + ".c", "-I/usr/include/ampl-netlib-solvers", "-lamplsolver", "-lm", "-ldl"}, libraries...)
			if out, err := exec.Command("gcc", flags...).CombinedOutput(); err != nil && os.Getenv("WALRASLAB_TEST_AMPL") != "" {
				t.Fatalf("%v\n%s", err, out)
			} else if err != nil {
				t.Skip("this needs gcc, the AMPL Solver Library, Siconos and Ipopt, which .ci/run installs")
			}
			solves(t, external.AMPL{Program: external.Program{Command: []string{program}}, Form: form},
				"scarf-1960", "scarf-exchange-10", "scarf-activity-6", "scarf-hansen-14", "mathiesen-3", "shoven-whalley", "kehoe-4", "mwg-15b6-three",
				"shoven-whalley-tax", "three-levels", "joint-taxes", "equal-yield", "unemployment", "whey-glut")
		})
	}
}
