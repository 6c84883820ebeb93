package media

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
)

func TestAPipeIsSpooledWhole(t *testing.T) {
	for _, size := range []int{0, 1, smallPipe - 1, smallPipe, smallPipe + 70_000} {
		data := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(data)
		src := FromPipe(bytes.NewReader(data))
		_, _ = src.Peek(10)
		_, errSpool := src.Spool()
		got, errRead := io.ReadAll(src)
		if err := errors.Join(errSpool, errRead, src.Close()); err != nil || !bytes.Equal(got, data) || (src.spool == nil) != (size < smallPipe) {
			t.Errorf("%d bytes became %d: %v", size, len(got), err)
		}
	}
}

type countingBudget struct{ used int64 }

func (b *countingBudget) Take(bytes int64) error { b.used += bytes; return nil }
func (b *countingBudget) Give(bytes int64)       { b.used -= bytes }

func TestHoldsCountTogetherAgainstTheLimit(t *testing.T) {
	budget := new(countingBudget)
	env := &Env{Budget: budget, HoldLimit: 100}
	hold := env.NewHold()
	if err := errors.Join(hold.Set(90), hold.Set(30), env.Reserve(70)); err != nil || budget.used != 100 {
		t.Fatalf("%d are held: %v", budget.used, err)
	}
	for _, bytes := range []int64{31, -1} {
		if err := hold.Set(bytes); !errors.Is(err, ErrLimit) || budget.used != 100 {
			t.Errorf("setting %d leaves %d held: %v", bytes, budget.used, err)
		}
	}
}

func TestManyLossesOfOneKindHideNoOther(t *testing.T) {
	env := new(Env)
	for i := range 1000 {
		env.Lose(LostTags, fmt.Sprint(i/2))
	}
	env.Lose(LostSound, "last")
	if losses := env.Notes().Losses; len(losses) != maxNotes+1 || losses[1].Message != "1" || losses[maxNotes].Kind != LostSound {
		t.Errorf("got %v", losses)
	}
}
