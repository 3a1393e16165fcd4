package market

import (
	"sync"

	"github.com/walraslab/walraslab/solvers/internal/linear"
	"github.com/walraslab/walraslab/solvers/internal/vec"
)

// released holds evaluators for their storage. Allocating it takes a tenth of a small solve.
var released = sync.Pool{New: func() any { return new(Evaluator) }}

// Release ends the use of ev and of all that it returned, and leaves its storage for the next. It is optional.
func (ev *Evaluator) Release() {
	if ev.limit != nil {
		ev.limit.Release()
	}
	released.Put(ev)
}

// NewEvaluator returns a workspace for evaluating s.
func (s *System) NewEvaluator() *Evaluator {
	n, size, goods := len(s.Markets), s.Size(), s.Size()+len(s.Nodes)
	total := 3*goods + 4*size + 2*len(s.Consumers) + len(s.Producers) + 2*len(s.Nodes) + s.nodeStorage()
	for j := range s.Producers {
		if p := &s.Producers[j]; p.taxed {
			total += 2 * len(p.Fixed.Index)
		} else if p.Smooth() {
			total += len(p.Fixed.Index)
		}
	}
	ev := released.Get().(*Evaluator)
	pool := ev.storage.Reuse(total)
	*ev = Evaluator{
		storage: ev.storage, nodes: ev.nodes, stages: ev.stages, lists: ev.lists, nets: ev.nets, smooth: ev.smooth[:0],
		system: s, X: pool.Take(size), Demand: pool.Take(size), sold: pool.Take(size), bought: pool.Take(size),
		paid: pool.Take(goods), logs: pool.Take(goods), inverses: pool.Take(goods),
		Spending: pool.Take(len(s.Consumers)), repaid: pool.Take(len(s.Consumers)), Profits: pool.Take(len(s.Producers)),
		amounts: pool.Take(len(s.Nodes)), curvatures: pool.Take(len(s.Nodes)),
	}
	ev.Prices = ev.X[:n:n]
	for fund := n; fund < n+s.Funds; fund++ {
		ev.paid[fund] = 1
	}
	ev.layOutNodes(&pool)
	ev.layOutProducers(&pool)
	return ev
}

func (ev *Evaluator) layOutProducers(pool *vec.Pool) {
	s := ev.system
	ev.nets = vec.Zeros(ev.nets, len(s.Producers))
	for j := range s.Producers {
		ev.nets[j] = s.Producers[j].Fixed
		if s.Producers[j].Smooth() {
			ev.smooth, ev.nets[j].Value = append(ev.smooth, j), pool.Take(len(ev.nets[j].Index))
			copy(ev.nets[j].Value, s.Producers[j].Fixed.Value)
		}
	}
	ev.gradients = ev.nets
	if s.Funds == 0 {
		return
	}
	ev.gradients = append([]linear.Vector(nil), ev.nets...)
	for j := range s.Producers {
		if s.Producers[j].taxed {
			ev.gradients[j].Value = pool.Take(len(ev.nets[j].Index))
		}
	}
}

// nodeStorage bounds the numbers that layOutNodes takes.
func (s *System) nodeStorage() (total int) {
	for k := range s.Nodes {
		n := &s.Nodes[k]
		total += len(n.Members) + 1
		if n.taxed {
			total += 2 * len(n.pattern)
		} else if n.slots != nil {
			total += len(n.pattern)
		}
	}
	return total
}

func (ev *Evaluator) layOutNodes(pool *vec.Pool) {
	s := ev.system
	ev.nodes, ev.stages = vec.Zeros(ev.nodes, len(s.Nodes)), vec.Zeros(ev.stages, len(s.stages))
	ev.lists = vec.Zeros(ev.lists, 3*len(s.Nodes))
	lists := ev.lists
	for k, nodes := range s.stages {
		ev.layOutStage(&ev.stages[k], nodes, lists, pool)
		lists = lists[3*len(nodes):]
	}
	ev.layOutStage(&ev.budgets, s.budgets, lists, pool)
	for _, c := range ev.budgets.all {
		ev.paid[c.good], ev.inverses[c.good] = 1, 1
	}
}

// layOutStage takes three entries of lists for each node.
func (ev *Evaluator) layOutStage(st *stage, nodes []int, lists []*choice, pool *vec.Pool) {
	st.all, st.curved, st.priced = lists[:0], lists[len(nodes):][:0], lists[2*len(nodes):][:0]
	powers := 0
	for _, i := range nodes {
		c, node := &ev.nodes[i], &ev.system.Nodes[i]
		c.Node, c.good, c.elasticity = node, len(ev.X)+i, node.E
		st.all = append(st.all, c)
		if c.Curved() {
			st.curved, powers = append(st.curved, c), powers+len(c.Members)
		}
		if c.E != 0 && !c.Budget {
			st.priced = append(st.priced, c)
		}
	}
	st.powers, st.costs = pool.Take(powers), pool.Take(len(st.priced))
	mixes := vec.Pool(st.powers)
	for _, c := range st.all {
		c.layOut(pool, &mixes)
	}
}

func (c *choice) layOut(pool, mixes *vec.Pool) {
	switch {
	case c.Curved():
		c.mix = mixes.Take(len(c.Members))
	case c.E == 0 && !c.Budget:
		c.mix = c.Weights
	default:
		c.mix = pool.Take(len(c.Members))
	}
	c.use = linear.Vector{Index: c.pattern, Value: c.mix}
	if c.slots != nil {
		c.use.Value = pool.Take(len(c.pattern))
	}
	c.gradient = c.use
	if c.taxed {
		c.gradient.Value = pool.Take(len(c.pattern))
	}
}
