package jpeg

import "github.com/satkit-go/satkit/internal/picture"

// native is how a source was coded.
type native struct {
	quant       [3]quantTable
	subsampling int
	hasJFIF     bool
	hasAdobe    bool
}

func (n *native) Stripped() picture.Native {
	return &native{quant: n.quant, subsampling: n.subsampling, hasAdobe: n.hasAdobe}
}

func (r *reader) coding() *native {
	coding := &native{subsampling: r.subsampling(), hasJFIF: r.meta.hasJFIF, hasAdobe: r.meta.hasAdobe}
	for i := range coding.quant {
		coding.quant[i] = *r.components[min(i, len(r.components)-1)].quant
	}
	return coding
}

// subsampling is 444 for any layout that we do not write.
func (d *decoder) subsampling() int {
	c := d.components
	if len(c) == 3 && c[0].h == 2*c[1].h && c[1].h == c[2].h && c[1].v == c[2].v {
		switch c[0].v {
		case c[1].v:
			return 422
		case 2 * c[1].v:
			return 420
		}
	}
	return 444
}
