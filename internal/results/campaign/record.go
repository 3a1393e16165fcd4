package campaign

import (
	"encoding/binary"
	"math"

	"github.com/walraslab/walraslab/harness"
)

func appendRow(data []byte, row *harness.Row) []byte {
	c := codec{data: data}
	c.row(row)
	return c.data
}

// decodeRow trusts its input, which has passed a checksum.
func decodeRow(data []byte) *harness.Row {
	c, row := codec{data: data, text: string(data), decoding: true}, new(harness.Row)
	c.row(row)
	return row
}

// A codec appends fields to data or, when decoding, fills them from it. One
// list of a row's fields thus serves both ways. Unlike gob, it makes records
// that can be read alone, and takes a small part of the time of a solve.
type codec struct {
	decoding bool
	data     []byte
	text     string // data again, for decoded strings to share
	at       int
}

func (c *codec) row(r *harness.Row) {
	for _, s := range []*string{&r.RunID, &r.Experiment, &r.Case, &r.Method, &r.Family, &r.Message} {
		c.string(s)
	}
	integer(c, &r.Markets)
	integer(c, &r.Status)
	for _, o := range []*harness.Optional[int64]{&r.Seed, &r.Steps, &r.Pivots} {
		c.bool(&o.Valid)
		integer(c, &o.Value)
	}
	for _, o := range []*harness.Optional[float64]{&r.Residual, &r.PriceError, &r.AllocationError, &r.DemandScale} {
		c.bool(&o.Valid)
		c.float(&o.Value)
	}
	for i := range length(c, &r.Warnings) {
		c.string(&r.Warnings[i])
	}
	for i := range length(c, &r.Times) {
		integer(c, &r.Times[i])
	}
	for i := range length(c, &r.Settings) {
		s := &r.Settings[i]
		c.string(&s.Name)
		integer(c, &s.Type)
		c.float(&s.Number)
		c.string(&s.Text)
	}
	for i := range length(c, &r.Values) {
		v := &r.Values[i]
		c.string((*string)(&v.Kind))
		c.string(&v.Name)
		c.string(&v.Agent)
		c.float(&v.Value)
	}
	// Fields are only ever added at the end, so that a record by any release
	// can be read, as far as it goes.
	if c.decoding && c.at == len(c.data) {
		return
	}
	c.bool(&r.LocalResidual.Valid)
	c.float(&r.LocalResidual.Value)
	c.bool(&r.Evaluations.Valid)
	integer(c, &r.Evaluations.Value)
}

func integer[T ~int | ~int64](c *codec, n *T) {
	if !c.decoding {
		c.data = binary.AppendVarint(c.data, int64(*n))
		return
	}
	value, size := binary.Varint(c.data[c.at:])
	*n, c.at = T(value), c.at+size
}

// length codes a list's length, and when decoding makes the list.
func length[T any](c *codec, list *[]T) int {
	n := len(*list)
	if integer(c, &n); c.decoding && n > 0 {
		*list = make([]T, n)
	}
	return n
}

func (c *codec) bool(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	if integer(c, &n); c.decoding {
		*b = n == 1
	}
}

func (c *codec) float(x *float64) {
	if !c.decoding {
		c.data = binary.LittleEndian.AppendUint64(c.data, math.Float64bits(*x))
		return
	}
	*x, c.at = math.Float64frombits(binary.LittleEndian.Uint64(c.data[c.at:])), c.at+8
}

func (c *codec) string(s *string) {
	n := len(*s)
	if integer(c, &n); !c.decoding {
		c.data = append(c.data, *s...)
		return
	}
	*s, c.at = c.text[c.at:c.at+n], c.at+n
}
