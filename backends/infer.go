package backends

import (
	"context"

	"github.com/peep/peep/backends/internal/infer"
)

// What inference takes and gives.
type (
	InferOptions = infer.Options
	Inference    = infer.Inference
	InferredRule = infer.Rule
)

// Infer returns rules that do what the combiner does to some programs, which are in assembly.
// Each is tested on varied instances, and the same programs always give the same rules.
func (t *Target) Infer(ctx context.Context, programs []string, options InferOptions) (*Inference, error) {
	return t.real.teacher().Infer(ctx, programs, options)
}

func (t *Target) teacher() *infer.Machine {
	return &infer.Machine{Description: t.description, Combiner: t.PO(CombineOptions{Adjacent: true}), NeedsDead: t.NeedsDead, NewVerifier: t.verifier}
}
