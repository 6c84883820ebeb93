// Package xmp finds, removes, corrects and adds the properties of an XMP
// packet (ISO 16684-1), and leaves its other bytes as they are. It decides nothing.
package xmp

import (
	"bytes"
	"html"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// Namespace is a schema, with the prefix that is usual for it.
type Namespace struct{ Prefix, URI string }

// The namespaces that several packages name.
var (
	Basic      = Namespace{"xmp", "http://ns.adobe.com/xap/1.0/"}
	DublinCore = Namespace{"dc", "http://purl.org/dc/elements/1.1/"}
	EXIF       = Namespace{"exif", "http://ns.adobe.com/exif/1.0/"}
	TIFF       = Namespace{"tiff", "http://ns.adobe.com/tiff/1.0/"}
	Photoshop  = Namespace{"photoshop", "http://ns.adobe.com/photoshop/1.0/"}
)

const (
	rdfURI = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

	// Each is far above what any program writes. A packet past one counts as unreadable.
	maxProperties = 100_000
	maxBindings   = 1000
)

// Property is one that describes the picture itself, with all that is inside it.
type Property struct {
	URI, Name string
	whole     span
	value     span // between its quotes or its tags
	isRemoved bool
}

// Packet is a parsed packet, with the edits that have been made to it.
type Packet struct {
	Properties []*Property

	data         []byte
	rdf          span // the element
	rdfEnd       int  // where its closing tag starts, or 0 if it has none
	about        []byte
	descriptions []description
	bindings     []binding // of the descriptions themselves
	edits        []edit
	added        []byte // descriptions, for the end of the element
}

type description struct {
	span
	nameEnd   int
	inherited []binding // from the elements around it
}

// binding is an attribute that gives a prefix its namespace.
type binding struct {
	Namespace
	span
}

// Plain returns a packet in UTF-8, without the NULs that often end one.
func Plain(data []byte) []byte {
	for start, order := range map[string]unicode.Endianness{"<\x00": unicode.LittleEndian, "\x00<": unicode.BigEndian} {
		if len(data) > len(start) && bytes.HasPrefix(data, []byte(start)) {
			data, _ = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data) // it replaces what is invalid
			break
		}
	}
	if data = bytes.TrimRight(data, "\x00"); bytes.IndexByte(data, 0) >= 0 {
		return bytes.ReplaceAll(data, []byte{0}, nil)
	}
	return data
}

// Parse reads a packet in UTF-8. No bytes are a packet with no properties.
func Parse(data []byte) (*Packet, error) {
	p := &parser{packet: &Packet{data: data}, scanner: scanner{data: data}}
	if len(data) == 0 {
		return p.packet, nil
	}
	return p.packet, p.parseRDF()
}

type parser struct {
	packet  *Packet
	scanner scanner
	scope   []binding
}

// enter brings a tag's bindings into scope, and returns its name.
func (p *parser) enter(t tag) (uri, name string, err error) {
	for _, a := range t.attributes {
		if prefix, ok := bytes.CutPrefix(a.name.of(p.packet.data), []byte("xmlns")); ok {
			p.scope = append(p.scope, binding{Namespace{strings.TrimPrefix(string(prefix), ":"), string(a.value.of(p.packet.data))}, a.span})
		}
	}
	if len(p.scope) > maxBindings || len(p.packet.Properties)+len(p.packet.descriptions)+len(p.packet.bindings) > maxProperties {
		return "", "", errSyntax
	}
	uri, name = p.resolve(t.name)
	return uri, name, nil
}

func (p *parser) resolve(qualified span) (uri, name string) {
	prefix, name, ok := strings.Cut(string(qualified.of(p.packet.data)), ":")
	if !ok {
		prefix, name = "", prefix
	}
	for _, b := range slices.Backward(p.scope) {
		if b.Prefix == prefix {
			return b.URI, name
		}
	}
	return "", name
}

func (p *parser) parseRDF() error {
	for {
		t, err := p.scanner.next()
		if err != nil {
			return err
		}
		uri, name, err := p.enter(t)
		if err != nil {
			return err
		}
		if uri == rdfURI && name == "RDF" {
			last, err := p.children(t, p.parseDescription)
			if p.packet.rdf = (span{t.start, last.end}); !t.closes {
				p.packet.rdfEnd = last.start
			}
			return err
		}
	}
}

// children calls parse with the opening tag of each child, and returns the parent's last tag.
func (p *parser) children(parent tag, parse func(tag) error) (tag, error) {
	for outer := len(p.scope); !parent.closes; p.scope = p.scope[:outer] {
		t, err := p.scanner.next()
		if err != nil || !t.opens {
			return t, err
		}
		if err := parse(t); err != nil {
			return t, err
		}
	}
	return parent, nil
}

func (p *parser) parseDescription(t tag) error {
	packet, outer := p.packet, len(p.scope)
	if _, _, err := p.enter(t); err != nil {
		return err
	}
	d := description{span: t.span, nameEnd: t.name.end}
	packet.bindings = append(packet.bindings, p.scope[outer:]...)
	for i, b := range p.scope[:outer] {
		if !slices.ContainsFunc(p.scope[i+1:], func(later binding) bool { return later.Prefix == b.Prefix }) {
			d.inherited = append(d.inherited, b)
		}
	}
	if outer*outer*len(packet.descriptions) > maxBindings*maxProperties {
		return errSyntax
	}
	for _, a := range t.attributes {
		switch uri, name := p.resolve(a.name); {
		case name == "about" && (uri == rdfURI || uri == ""):
			packet.about = a.value.of(packet.data)
		case uri != "" && uri != rdfURI:
			packet.Properties = append(packet.Properties, &Property{URI: uri, Name: name, whole: a.span, value: a.value})
		}
	}
	last, err := p.children(t, p.parseProperty)
	d.end = last.end
	packet.descriptions = append(packet.descriptions, d)
	return err
}

func (p *parser) parseProperty(first tag) error {
	uri, name, err := p.enter(first)
	if err != nil {
		return err
	}
	whole, value, err := p.scanner.rest(first)
	p.packet.Properties = append(p.packet.Properties, &Property{URI: uri, Name: name, whole: whole, value: value})
	return err
}

// Find returns a property that has not been removed, or nil.
func (p *Packet) Find(space Namespace, name string) *Property {
	for _, property := range p.Properties {
		if property.Name == name && property.URI == space.URI && !property.isRemoved {
			return property
		}
	}
	return nil
}

// Text is a property's value as it was parsed. That of a list or a structure has their tags.
func (p *Packet) Text(property *Property) string {
	return html.UnescapeString(string(bytes.TrimSpace(property.value.of(p.data))))
}

// Raw is a property's value as the packet has it.
func (p *Packet) Raw(property *Property) []byte { return property.value.of(p.data) }

// IsEmpty reports whether it has no property left.
func (p *Packet) IsEmpty() bool {
	return p.added == nil && !slices.ContainsFunc(p.Properties, func(property *Property) bool { return !property.isRemoved })
}
