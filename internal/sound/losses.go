package sound

import (
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
)

// losses is the names of what is gone, by kind of loss, in the order met.
type losses []namedLoss

type namedLoss struct {
	kind  media.LossKind
	names []string
}

// maxNames keeps a warning to a line.
const maxNames = 8

func (l *losses) add(kind Kind, name string) {
	lostAs := policy[kind].lostAs
	if lostAs == "" {
		return
	}
	at := slices.IndexFunc(*l, func(loss namedLoss) bool { return loss.kind == lostAs })
	if at < 0 {
		at, *l = len(*l), append(*l, namedLoss{kind: lostAs})
	}
	switch loss := &(*l)[at]; {
	case len(loss.names) > maxNames || slices.Contains(loss.names, name):
	case len(loss.names) == maxNames:
		loss.names = append(loss.names, "and more")
	default:
		loss.names = append(loss.names, name)
	}
}

func (l losses) report(env *media.Env, preface string) {
	for _, loss := range l {
		env.Lose(loss.kind, preface+strings.Join(loss.names, ", "))
	}
}
