package solvers_test

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/walraslab/walraslab/internal/testkit"
	"github.com/walraslab/walraslab/solvers"
)

var codecs = map[string]func(from, to *solvers.Result) error{
	"json": func(from, to *solvers.Result) error {
		data, err := json.Marshal(from)
		if err != nil {
			return err
		}
		return json.Unmarshal(data, to)
	},
	"gob": func(from, to *solvers.Result) error {
		var b bytes.Buffer
		if err := gob.NewEncoder(&b).Encode(from); err != nil {
			return err
		}
		return gob.NewDecoder(&b).Decode(to)
	},
}

func TestASavedResultGivesTheSameGainFromTrade(t *testing.T) {
	e := testkit.Builtin(t, "table-2a")
	trading := exact(t, e)
	e.World = nil
	alone := exact(t, e)
	want := solvers.EquivalentVariation(trading, alone)
	for name, copyThrough := range codecs {
		var saved solvers.Result
		if err := copyThrough(trading, &saved); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := solvers.EquivalentVariation(&saved, alone); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the gains are %v, want %v", name, got, want)
		}
	}
}

// setFloats puts x in every float64 under v, and gives each slice one element.
// It panics on an unexported field, which no encoding would keep.
func setFloats(v reflect.Value, x float64) {
	switch v.Kind() {
	case reflect.Float64:
		v.SetFloat(x)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		setFloats(v.Index(0), x)
	case reflect.Struct:
		for i := range v.NumField() {
			setFloats(v.Field(i), x)
		}
	}
}

func TestEveryNumberOfAResultSurvivesSaving(t *testing.T) {
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -1.0 / 3, 5e-324} {
		r := solvers.Result{Status: solvers.StepLimit, Message: "why", Steps: 3, Elapsed: 7}
		setFloats(reflect.ValueOf(&r).Elem(), x)
		for name, copyThrough := range codecs {
			var saved solvers.Result
			if err := copyThrough(&r, &saved); err != nil {
				t.Fatalf("%s, %v: %v", name, x, err)
			}
			if got, want := fmt.Sprintf("%+v", saved), fmt.Sprintf("%+v", r); got != want {
				t.Errorf("%s gives\n%s, want\n%s", name, got, want)
			}
		}
	}
}
