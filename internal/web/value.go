package web

import (
	"encoding/json"
	"errors"
	"math"
	"strconv"
	"strings"

	"porthole/internal/text/plain"
)

// Value is a JSON string, number, boolean or null. Servers swap these freely: 7 and "7", true and "true".
type Value string

// UnmarshalJSON accepts everything but an object or an array.
func (v *Value) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, (*string)(v))
	case '{', '[':
		return errors.New("expected a single value")
	case 'n':
		*v = ""
	default:
		*v = Value(data)
	}
	return nil
}

// Line returns the value as text that is safe to show.
func (v Value) Line() string { return plain.Line(string(v)) }

// Number returns the value as a whole number, and whether it is a number at all.
func (v Value) Number() (int, bool) {
	f, err := strconv.ParseFloat(strings.TrimSpace(string(v)), 64)
	if err != nil || math.IsNaN(f) {
		return 0, false
	}
	return int(max(min(f, math.MaxInt32), math.MinInt32)), true
}

// Int returns the value as a whole number, or zero.
func (v Value) Int() int {
	n, _ := v.Number()
	return n
}

// Bool reports whether the value is true, or a number other than zero.
func (v Value) Bool() bool { return strings.EqualFold(string(v), "true") || v.Int() != 0 }
