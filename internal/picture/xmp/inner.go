package xmp

import "bytes"

// What lies inside a property is known by its name alone, without its namespace.

// Field returns the first attribute or element of this name at any depth in a property,
// or nil. It takes nil too.
func (p *Packet) Field(in *Property, name string) *Property {
	if in == nil {
		return nil
	}
	s := p.scannerOf(in.whole)
	for t, err := s.next(); err == nil; t, err = s.next() {
		if t.opens && p.isNamed(t.name, name) {
			return s.element(t, name)
		}
		for _, a := range t.attributes {
			if p.isNamed(a.name, name) {
				return &Property{Name: name, whole: a.span, value: a.value}
			}
		}
	}
	return nil
}

// Items returns those of a list, without the items of any lists inside them.
func (p *Packet) Items(list *Property) (items []*Property) {
	s := p.scannerOf(list.value)
	for t, err := s.next(); err == nil && len(items) < maxProperties; t, err = s.next() {
		if t.opens && p.isNamed(t.name, "li") {
			items = append(items, s.element(t, "li"))
		}
	}
	return items
}

// RemoveItem takes one of Items out of its list.
func (p *Packet) RemoveItem(item *Property) { p.edits = append(p.edits, edit{span: item.whole}) }

func (p *Packet) scannerOf(part span) *scanner {
	return &scanner{data: p.data[:part.end], at: part.start}
}

func (p *Packet) isNamed(qualified span, name string) bool {
	return bytes.HasSuffix(qualified.of(p.data), []byte(":"+name))
}

// element reads on to the end of one whose tags were matched when the packet was parsed.
func (s *scanner) element(first tag, name string) *Property {
	whole, value, _ := s.rest(first)
	return &Property{Name: name, whole: whole, value: value}
}
