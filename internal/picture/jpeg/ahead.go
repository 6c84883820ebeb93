package jpeg

import "github.com/satkit-go/satkit/internal/media"

// rowsAhead is how many rows of MCUs are held while another goroutine decodes them.
const rowsAhead = 4

// ahead decodes a streamed scan on its own goroutine. Nothing else touches the bits until
// the last row, or an error, has come from it.
type ahead struct {
	free    chan struct{} // has a token for each row of MCUs that may be filled
	decoded chan error    // has the outcome of each, in order
	failure error
}

// next waits for a row of MCUs. After an error, that is all that it gives.
func (a *ahead) next() error {
	if a.failure == nil {
		a.failure = <-a.decoded
	}
	return a.failure
}

// startAhead comes before the first row is decoded.
func (p *planes) startAhead() (*ahead, error) {
	var held int64
	for i := range p.components {
		c := &p.components[i]
		c.rows = make([]blockRow, rowsAhead*c.v)
		held += int64(len(c.rows)*p.mcusWide*c.h) * heldBlockBytes
	}
	if held >= rowsAhead*leastCounted {
		if err := p.hold.Set(held); err != nil {
			return nil, err
		}
	}
	// The rows are made now so that the job's end, which goes backwards, stops the goroutine before it frees them.
	for i := range p.components {
		for y := range p.components[i].rows {
			p.blockRow(&p.components[i], y)
		}
	}
	a := &ahead{free: make(chan struct{}, rowsAhead), decoded: make(chan error, rowsAhead)}
	for range rowsAhead {
		a.free <- struct{}{}
	}
	// Its own copies of the components keep the predictions, which change with every
	// block, out of the cache lines that the other goroutine reads.
	for i, c := range p.stream.components {
		p.stream.components[i] = new(*c)
	}
	stop := make(chan struct{})
	go func() {
		defer close(a.decoded)
		for y, err := 0, error(nil); y < p.mcusHigh && err == nil; y++ {
			select {
			case <-stop:
				return
			case <-a.free:
			}
			err = media.Guard(func() error { return p.decodeRow(p.stream, y) })
			a.decoded <- err
		}
	}()
	p.env.Defer(func() {
		close(stop)
		for range a.decoded { // waits until it has let go of the source
		}
	})
	return a, nil
}
