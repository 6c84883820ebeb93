// Package pipeline overlaps the stages of a job on goroutines, and keeps their
// results in order. It knows nothing of what the blocks hold.
package pipeline

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

// Relay passes blocks from fill to drain until fill returns io.EOF, which comes with
// no data. With more than one worker, fill runs ahead on its own goroutine.
// Blocks start as zero values, and are reused.
func Relay[Block any](workers int, fill, drain func(*Block) error) error {
	if workers < 2 {
		for block := new(Block); ; {
			if err := fill(block); err != nil {
				return withoutEOF(err)
			}
			if err := drain(block); err != nil {
				return err
			}
		}
	}
	const depth = 4
	free := make(chan *Block, depth)
	full := make(chan *Block, depth)
	stop := make(chan struct{})
	for range depth {
		free <- new(Block)
	}
	var fillErr error
	go func() {
		defer close(full)
		fillErr = media.Guard(func() error {
			for {
				select {
				case <-stop:
					return nil
				case block := <-free:
					if err := fill(block); err != nil {
						return withoutEOF(err)
					}
					full <- block
				}
			}
		})
	}()
	drainErr := media.Guard(func() error {
		for block := range full {
			if err := drain(block); err != nil {
				return err
			}
			free <- block
		}
		return nil
	})
	close(stop)
	for range full { // waits until fill has let go of its reader
	}
	if drainErr != nil {
		return drainErr
	}
	return fillErr
}

func withoutEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// Ordered works on several items at once, and hands them back in the order given.
// One goroutine uses it. Items start as zero values, and are reused.
type Ordered[Item any] struct {
	work    func(*Item) error
	limit   int
	running []flight[Item]
	spare   []*Item
}

type flight[Item any] struct {
	item *Item
	done chan error
}

// NewOrdered returns an Ordered whose goroutines end with the job.
func NewOrdered[Item any](env *media.Env, work func(*Item) error) *Ordered[Item] {
	o := &Ordered[Item]{work: work, limit: 1}
	// More than a few would only add memory: the serial part is then the slow one.
	if env.Workers() > 1 {
		o.limit = min(env.Workers(), 4) + 1
	}
	env.Defer(func() {
		for o.Pending() > 0 {
			_, _ = o.Next()
		}
	})
	return o
}

// Spare returns an item to fill and Start.
func (o *Ordered[Item]) Spare() *Item {
	if len(o.spare) == 0 {
		return new(Item)
	}
	item := o.spare[len(o.spare)-1]
	o.spare = o.spare[:len(o.spare)-1]
	return item
}

// Recycle takes back an item that Next returned.
func (o *Ordered[Item]) Recycle(item *Item) { o.spare = append(o.spare, item) }

// Start begins work on an item.
func (o *Ordered[Item]) Start(item *Item) {
	f := flight[Item]{item, make(chan error, 1)}
	o.running = append(o.running, f)
	run := func() { f.done <- media.Guard(func() error { return o.work(item) }) }
	if o.limit == 1 {
		run()
	} else {
		go run()
	}
}

// Pending is the number of items started and not yet returned by Next.
func (o *Ordered[Item]) Pending() int { return len(o.running) }

// Full reports whether Next should come before another Start.
func (o *Ordered[Item]) Full() bool { return len(o.running) >= o.limit }

// Next waits for the oldest item.
func (o *Ordered[Item]) Next() (*Item, error) {
	f := o.running[0]
	o.running = append(o.running[:0], o.running[1:]...)
	return f.item, <-f.done
}

// Drain passes finished items to use, until there is room for another, or with all
// set until none is left.
func (o *Ordered[Item]) Drain(all bool, use func(*Item) error) error {
	for o.Full() || all && o.Pending() > 0 {
		item, err := o.Next()
		if err == nil {
			err = use(item)
		}
		if err != nil {
			return err
		}
		o.Recycle(item)
	}
	return nil
}
