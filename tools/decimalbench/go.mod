module github.com/satkit-go/satkit/tools/decimalbench

go 1.26.0

require github.com/satkit-go/satkit v0.0.0

require github.com/govalues/decimal v0.1.36

replace github.com/satkit-go/satkit => ../..
