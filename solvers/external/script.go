package external

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"sync"
	"time"

	"github.com/walraslab/walraslab/internal/text"
	"github.com/walraslab/walraslab/solvers"
	"github.com/walraslab/walraslab/solvers/internal/market"
	"github.com/walraslab/walraslab/solvers/internal/search"
)

// A Script is a solver in any language. It exchanges lines of JSON on its standard
// input and output, as docs/your-method.md describes.
//
// The process starts with the first solve, which is not timed for that, and serves
// one solve at a time. Call [Script.Close] after the last. A solve that goes wrong
// ends the process, and the next starts another.
type Script struct {
	Program

	mu sync.Mutex
	// running is nil between processes. to and from are its input and output.
	running  *process
	to, from *os.File
	lines    *bufio.Reader
}

// protocol is the version that a script must announce.
const protocol = 1

// A request is any line of the script's.
type request struct {
	Protocol *int       `json:"protocol"`
	Evaluate []*float64 `json:"evaluate"`
	Jacobian bool       `json:"jacobian"`
	Answer   []*float64 `json:"answer"`
	Steps    float64    `json:"steps"`
	Error    *string    `json:"error"`
}

// A task opens a solve. A null lower bound marks a free variable.
type task struct {
	Names     []string                   `json:"names"`
	Kinds     []string                   `json:"kinds"`
	Lower     []*float64                 `json:"lower"`
	Start     []float64                  `json:"start"`
	Tolerance float64                    `json:"tolerance"`
	Options   map[string]json.RawMessage `json:"options"`
}

// An evaluation answers a request to evaluate. F is null where it is not finite.
type evaluation struct {
	F        []float64 `json:"f"`
	Jacobian *triplets `json:"jacobian,omitempty"`
}

type triplets struct {
	Rows    []int     `json:"rows"`
	Columns []int     `json:"columns"`
	Values  []float64 `json:"values"`
}

// Check is for solvers.Solve to call.
func (s *Script) Check(system *market.System) error {
	return cmp.Or(s.check(), solvers.Use(conversation{}).Check(system))
}

// Search is for solvers.Solve to call.
func (s *Script) Search(ctx context.Context, p search.Problem) search.Outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	var startUp time.Duration
	out := solvers.Use(conversation{s, &startUp}).Search(ctx, p)
	out.StartUp = startUp
	return out
}

// Close ends the script's input, and then its process and any children.
func (s *Script) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running != nil {
		s.to.Close()
		s.running.endsWithin(grace)
		s.stop()
	}
}

func (s *Script) stop() {
	s.running.kill()
	s.to.Close()
	s.from.Close()
	s.running = nil
}

func (s *Script) launch() error {
	stdin, to, err := os.Pipe()
	if err != nil {
		return err
	}
	defer stdin.Close()
	from, stdout, err := os.Pipe()
	if err != nil {
		to.Close()
		return err
	}
	defer stdout.Close()
	if s.running, err = s.start(stdin, stdout); err != nil {
		to.Close()
		from.Close()
		return err
	}
	s.to, s.from, s.lines = to, from, bufio.NewReader(from)
	return nil
}

// A conversation is one solve.
type conversation struct {
	*Script
	startUp *time.Duration
}

// A refusal is the script's own error, after which it is still in step.
type refusal struct{ error }

func (c conversation) Solve(ctx context.Context, p *solvers.Problem) (solution solvers.Solution, err error) {
	began, fresh := time.Now(), c.running == nil
	if fresh {
		if err := c.launch(); err != nil {
			return solution, err
		}
	}
	running, to, from := c.running, c.to, c.from
	// Closing the pipes wakes a read or write that waits for a child outside the group.
	interrupt := context.AfterFunc(ctx, func() { running.kill(); to.Close(); from.Close() })
	if fresh {
		err = c.greet()
		*c.startUp = time.Since(began)
	}
	if err == nil {
		solution, err = c.converse(p)
	}
	if !interrupt() {
		err = errors.New("the script did not answer; it must flush its output after each line")
	}
	if err != nil && !errors.As(err, new(refusal)) {
		c.stop()
		err = running.explain(err)
	}
	return solution, err
}

func (c conversation) greet() error {
	hello, err := c.receive(0)
	if err == nil && (hello.Protocol == nil || *hello.Protocol != protocol) {
		return fmt.Errorf(`the script's first line must be {"protocol": %d}`, protocol)
	}
	return err
}

// converse sends the task, and serves evaluations until the script answers or gives up.
func (c conversation) converse(p *solvers.Problem) (solvers.Solution, error) {
	n := len(p.Variables)
	send(c.to, map[string]task{"solve": c.task(p)})
	for {
		r, err := c.receive(n)
		switch {
		case err != nil:
			return solvers.Solution{}, err
		case r.Error != nil:
			return solvers.Solution{}, refusal{errors.New("the script gave up: " + text.Clip(oneLine(*r.Error), logLimit))}
		case r.Answer != nil:
			z, err := point("answer", r.Answer, n)
			return solvers.Solution{Z: z, Steps: int64(min(max(r.Steps, 0), 1<<53))}, err
		case r.Evaluate == nil:
			return solvers.Solution{}, errors.New("the script sent a line with none of evaluate, answer and error")
		}
		z, err := point("evaluate", r.Evaluate, n)
		if err != nil {
			return solvers.Solution{}, err
		}
		send(c.to, evaluate(p, z, r.Jacobian))
	}
}

func (c conversation) task(p *solvers.Problem) task {
	t := task{Start: p.Start(), Tolerance: p.Tolerance, Options: map[string]json.RawMessage{}}
	for _, v := range p.Variables {
		var lower *float64
		if v.Lower == 0 {
			lower = new(0.0)
		}
		t.Names, t.Kinds, t.Lower = append(t.Names, v.Name), append(t.Kinds, v.Kind.String()), append(t.Lower, lower)
	}
	for name, value := range c.Options {
		t.Options[name] = json.RawMessage(value)
		if !json.Valid(t.Options[name]) || value == "null" {
			t.Options[name], _ = json.Marshal(value) // a string cannot fail
		}
	}
	return t
}

// point checks a list's length. A null in it is what some languages write for NaN.
func point(key string, list []*float64, n int) ([]float64, error) {
	if len(list) != n {
		return nil, fmt.Errorf("the script's %s has %s, and the problem %s", key, text.Counted(len(list), "number"), text.Counted(n, "variable"))
	}
	z := make([]float64, n)
	for i, x := range list {
		if z[i] = math.NaN(); x != nil {
			z[i] = *x
		}
	}
	return z, nil
}

func evaluate(p *solvers.Problem, z []float64, withJacobian bool) evaluation {
	f := make([]float64, len(z))
	if !withJacobian {
		if !p.Evaluate(f, z) {
			return evaluation{}
		}
		return evaluation{F: f}
	}
	entries, finite := p.Jacobian(f, z)
	t := &triplets{[]int{}, []int{}, []float64{}}
	if !finite {
		return evaluation{Jacobian: t}
	}
	for _, e := range entries {
		t.Rows, t.Columns, t.Values = append(t.Rows, e.Row), append(t.Columns, e.Column), append(t.Values, e.Value)
	}
	return evaluation{f, t}
}

// send writes a line. If the script has gone, the next receive says how.
func send[T map[string]task | evaluation](to *os.File, message T) {
	_ = json.NewEncoder(to).Encode(message)
}

// receive reads the next line that is not blank, for a problem of n variables.
func (c conversation) receive(n int) (r request, err error) {
	limit := 1<<20 + 100*n // bytes: ample for n numbers at full precision
	var line []byte
	for read := 0; ; {
		part, err := c.lines.ReadSlice('\n')
		line, read = append(line, part...), read+len(part)
		blank := len(bytes.TrimSpace(line)) == 0
		switch {
		case read > limit:
			return r, fmt.Errorf("the script wrote more than %s bytes without a message; its log belongs on standard error", text.Count(limit))
		case errors.Is(err, bufio.ErrBufferFull), err == nil && blank:
		case blank && c.running.endsWithin(2*grace):
			return r, fmt.Errorf("the script ended without an answer (%v)", c.running.cmd.ProcessState)
		case blank:
			return r, errors.New("the script closed its output without an answer")
		case json.Unmarshal(line, &r) != nil:
			return r, fmt.Errorf("the script wrote a line that is not a message in JSON: %s", text.Clip(oneLine(string(line)), 200))
		default:
			return r, nil
		}
	}
}
