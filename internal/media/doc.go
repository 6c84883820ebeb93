// Package media holds what picture and sound formats share: inputs that may be
// files or pipes, outputs that may need patching, kinds of error, and the
// services that a job lends to a codec. It knows no format, filter or flag.
package media
