// Package policy decides what becomes of each piece of a picture's metadata. It is kept,
// and converted if it must be; or it is stale, and is corrected or removed in silence; or
// it is lost, and the user is told. It knows formats only by what they declare.
//
// What has a field in picture.Metadata:
//
//	Field        Stale                           If the format has no place    --strip  File
//	ICC          after a conversion              lost                          keeps    colour.go
//	Colour       after a conversion              becomes a profile, or lost    keeps    colour.go
//	EXIF         previews after any change;      lost                          drops    exif.go
//	             sizes and places after a move
//	Orientation  -                               the job has turned the pixels keeps    exif.go
//	Resolution   -                               goes into EXIF, or lost       drops*   exif.go
//	XMP          by the table in xmp_fates.go    lost                          drops    xmp.go
//	IPTC         its preview after any change    goes into EXIF and XMP, or    drops    text.go
//	                                             lost
//	Text         -                               goes into XMP, or lost        drops    text.go
//
//	* unless its pixels are not square
//
// Everything else is a picture.Piece, and the table of rules in pieces.go has the fate of
// each kind. A piece that nobody knows is lost, unless its own format carries it.
// One with a picture inside counts as another picture (embedded.go).
package policy
