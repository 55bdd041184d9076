package expand

import "math/bits"

// LinearScan is the Assigner that gives each value the first register of its
// class that is free, and a slot in the frame when none is.
func LinearScan(values []*Value) {
	var freeFrom [64]int // by unit
	var spilled []*Value // by slot; values die much as they would on a stack
	for _, v := range values {
		v.Register = firstFree(v, &freeFrom)
		if v.Register != nil {
			for units := v.Register.Units; units != 0; units &= units - 1 {
				freeFrom[bits.TrailingZeros64(units)] = v.End + 1
			}
			continue
		}
		for len(spilled) > 0 && spilled[len(spilled)-1].End < v.Start {
			spilled = spilled[:len(spilled)-1]
		}
		v.Slot, spilled = len(spilled), append(spilled, v)
	}
}

func firstFree(v *Value, freeFrom *[64]int) *Register {
	for _, r := range v.Class.Homes {
		free := r.Saved || !v.Survives
		for units := r.Units; units != 0; units &= units - 1 {
			free = free && freeFrom[bits.TrailingZeros64(units)] <= v.Start
		}
		if free {
			return r
		}
	}
	return nil
}
