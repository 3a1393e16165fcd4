package calibrate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/walraslab/walraslab/internal/text"
)

const (
	// acceptedGap is the share of an account that a table's own rounding may leave.
	acceptedGap = 1e-6
	// exactGap is what float64's does.
	exactGap = 1e-13
	// maxBalanceSteps is ample: four steps usually reach exactGap.
	maxBalanceSteps = 100
)

// mustBalance says whose receipts must equal their payments. The budgets then follow.
func (r role) mustBalance() bool { return r == activity || r.isGoods() }

// totals returns each account's receipts and payments. A negative one counts as the other.
func (m *matrix) totals() (receipts, payments []float64) {
	receipts, payments = make([]float64, len(m.accounts)), make([]float64, len(m.accounts))
	for _, p := range m.payments {
		if p.amount < 0 {
			p = payment{p.to, p.from, -p.amount}
		}
		if p.from != p.to {
			receipts[p.to] += p.amount
			payments[p.from] += p.amount
		}
	}
	return receipts, payments
}

// A gap is an account's receipts less its payments, over the larger.
type gap struct {
	account                  int
	receipts, payments, size float64
}

// gaps lists those above some size, the largest first.
func (m *matrix) gaps(above float64) (gaps []gap) {
	receipts, payments := m.totals()
	for k, a := range m.accounts {
		if size := math.Abs(receipts[k]-payments[k]) / max(receipts[k], payments[k]); a.role.mustBalance() && size > above {
			gaps = append(gaps, gap{k, receipts[k], payments[k], size})
		}
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(b.size, a.size) })
	return gaps
}

func (m *matrix) describe(g gap) string {
	a := m.accounts[g.account]
	return fmt.Sprintf("%q, in %v, receives %.9g and pays %.9g: a gap of %.2g%%", a.name, a.role, g.receipts, g.payments, 100*g.size)
}

func (m *matrix) balance(ctx context.Context) error {
	gaps := m.gaps(acceptedGap)
	if len(gaps) > 0 && !m.recipe.balance {
		mistakes := []error{fmt.Errorf("%s: the table is unbalanced in %s; mend it, or accept a change to its cells with balance = true", m.file, text.Counted(len(gaps), "account"))}
		for _, g := range gaps[:min(len(gaps), mostShown)] {
			mistakes = append(mistakes, fmt.Errorf("%s: %s", m.file, m.describe(g)))
		}
		return errors.Join(mistakes...)
	}
	m.changed = len(gaps) > 0
	m.dropOneSided()
	if gaps = m.gaps(exactGap); len(gaps) == 0 {
		m.notef("the table balances")
		return nil
	}
	m.notef("worst gap: %s", m.describe(gaps[0]))
	for _, g := range gaps[1:] {
		if g.size > acceptedGap {
			m.notef("gap: %s", m.describe(g))
		}
	}
	before := slices.Clone(m.payments)
	if err := m.generalisedRAS(ctx); err != nil {
		return err
	}
	most, change := 0, func(k int) float64 { return m.payments[k].amount/before[k].amount - 1 }
	for k := range before {
		if math.Abs(change(k)) > math.Abs(change(most)) {
			most = k
		}
	}
	p := m.payments[most]
	m.notef("balanced: the largest change is %+.2g%%, in what %q pays %q, from %.9g to %.9g",
		100*change(most), m.accounts[p.from].name, m.accounts[p.to].name, before[most].amount, p.amount)
	return nil
}

// dropOneSided drops each account that has only receipts or only payments, which no
// scaling can balance, and so on until there is none.
func (m *matrix) dropOneSided() {
	dropped := make([]bool, len(m.accounts))
	for again := true; again; {
		again = false
		receipts, payments := m.totals()
		for k, a := range m.accounts {
			switch {
			case dropped[k]:
				continue
			case receipts[k] == 0 && payments[k] == 0:
				m.notef("dropped %q, in %v, which is empty", a.name, a.role)
			case a.role.mustBalance() && min(receipts[k], payments[k]) == 0:
				m.notef("dropped %q, in %v, which receives %.9g and pays %.9g", a.name, a.role, receipts[k], payments[k])
			default:
				continue
			}
			dropped[k], again = true, true
		}
		m.payments = slices.DeleteFunc(m.payments, func(p payment) bool { return dropped[p.from] || dropped[p.to] })
	}
}

// generalisedRAS minimises sum |a| (z ln z - z + 1) over the cells' multipliers z.
// The answer is a exp(sign(a) (u_row - u_column)), with u = 0 for an account that
// need not balance, so signs and zeros are kept. Newton's matrix for u is the
// Laplacian of the graph whose weights are |a|.
func (m *matrix) generalisedRAS(ctx context.Context) error {
	n := len(m.accounts)
	laplacian, step := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for steps := 0; len(m.gaps(exactGap)) > 0; steps++ {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		// Scaled to a unit diagonal, so that accounts of very different sizes keep their digits.
		receipts, payments := m.totals()
		scales, right := make([]float64, n), make([]float64, n)
		laplacian.Zero()
		for k, a := range m.accounts {
			if laplacian.SetSym(k, k, 1+exactGap); a.role.mustBalance() && receipts[k] > 0 {
				scales[k] = 1 / math.Sqrt(receipts[k]+payments[k])
				right[k] = scales[k] * (payments[k] - receipts[k])
			}
		}
		for _, p := range m.payments {
			if p.from != p.to {
				laplacian.SetSym(p.from, p.to, laplacian.At(p.from, p.to)-math.Abs(p.amount)*scales[p.from]*scales[p.to])
			}
		}
		var cholesky mat.Cholesky
		if steps == maxBalanceSteps || !cholesky.Factorize(laplacian) {
			return fmt.Errorf("%s: the table cannot be balanced while its signs and zeros are kept: %s", m.file, m.describe(m.gaps(0)[0]))
		}
		_ = cholesky.SolveVecTo(step, mat.NewVecDense(n, right)) // the next gaps judge an ill-conditioned step
		step.MulElemVec(step, mat.NewVecDense(n, scales))
		step.ScaleVec(1/max(1, step.Norm(math.Inf(1))), step) // beyond 1, exp is far from linear
		for k := range m.payments {
			p := &m.payments[k]
			p.amount *= math.Exp(math.Copysign(1, p.amount) * (step.AtVec(p.to) - step.AtVec(p.from)))
		}
	}
	return nil
}
