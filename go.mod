module github.com/fbsurf/fbsurf

go 1.26.0

require (
	golang.org/x/text v0.45.0
	gonum.org/v1/gonum v0.17.0
)

require github.com/hschendel/stl v1.0.4 // indirect
