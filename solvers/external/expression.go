package external

import (
	"slices"
	"strconv"
	"strings"
)

// An expression is in the prefix notation of .nl files, one token a line.
type expression struct {
	text string
	// variables are the problem's that it depends on, defined variables' included.
	variables []int
}

// The operators' codes.
const (
	opAdd, opMultiply, opDivide, opPower = "o0\n", "o2\n", "o3\n", "o5\n"
	opLog, opExp, opSum                  = "o43\n", "o44\n", "o54\n"
)

func constant(x float64) expression {
	return expression{text: "n" + strconv.FormatFloat(x, 'g', -1, 64) + "\n"}
}

func variable(v int) expression { return expression{"v" + strconv.Itoa(v) + "\n", []int{v}} }

func apply(operator string, operands ...expression) expression {
	var text strings.Builder
	var variables []int
	text.WriteString(operator)
	for _, e := range operands {
		text.WriteString(e.text)
		variables = append(variables, e.variables...)
	}
	slices.Sort(variables)
	return expression{text.String(), slices.Clip(slices.Compact(variables))}
}

// sum writes the operator for lists only for three terms or more, as the format demands.
func sum(terms ...expression) expression {
	switch len(terms) {
	case 0:
		return constant(0)
	case 1:
		return terms[0]
	case 2:
		return apply(opAdd, terms...)
	}
	return apply(opSum+strconv.Itoa(len(terms))+"\n", terms...)
}

func (e expression) times(other expression) expression { return apply(opMultiply, e, other) }

func (e expression) over(other expression) expression { return apply(opDivide, e, other) }

func (e expression) scaled(factor float64) expression {
	if factor == 1 {
		return e
	}
	return constant(factor).times(e)
}

func (e expression) power(exponent float64) expression {
	if exponent == 1 {
		return e
	}
	return apply(opPower, e, constant(exponent))
}
