package lsp

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wixcond/wixcond/internal/fixture"
	"github.com/wixcond/wixcond/internal/sample"
)

// BenchmarkEdit measures from an edit to its diagnostics, in a file of 2,000
// lines and 1,000 conditions whose product also holds 100,000 harvested
// components. Run it with -benchtime 10000x.
func BenchmarkEdit(b *testing.B) {
	c := start(b, fixture.Repository(b, ""))
	const root = `<Wix xmlns="http://schemas.microsoft.com/wix/2006/wi">`
	err := sample.Write(filepath.Join(c.dir, "Harvest.wxs"), func(printf func(string, ...any)) {
		printf(root + `<Fragment><ComponentGroup Id="Harvest">` + "\n")
		sample.Components(printf, 100_000)
		printf("</ComponentGroup></Fragment></Wix>\n")
	})
	if err != nil {
		b.Fatal(err)
	}
	var text strings.Builder
	text.WriteString(sample.Open + `<Feature Id="Main"><ComponentGroupRef Id="Harvest"/></Feature><Condition Message="m">Privileged = 1</Condition>` + "\n")
	conditions := []string{`NOT Installed AND OPTION%[1]d = 1`, `REMOVE = "ALL" AND NOT UPGRADINGPRODUCTCODE`, `$cmp%032[1]X = 3 AND EDITION > 1`, `&amp;Main = 3 AND (OPTION%[1]d OR REINSTALL)`}
	for i := range 1000 {
		format := `<Property Id="OPTION%[1]d" Secure="yes"/>` + "\n" + `<SetProperty Id="RESULT%[1]d" Value="1" After="InstallFiles" Sequence="execute">` + conditions[i%len(conditions)] + "</SetProperty>\n"
		fmt.Fprintf(&text, format, i)
	}
	uri := c.uri("Product.wxs")
	c.open(uri, text.String()+sample.Close)
	c.expect(uri, "")

	heap := func() float64 {
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / (1 << 20)
	}
	before := heap()
	var times []time.Duration
	for forms, rules := []string{"Privileged = 1", "Privileged == 1"}, []string{"", "syntax"}; b.Loop(); slices.Reverse(forms) {
		begin := time.Now()
		c.replace(uri, forms[0], forms[1])
		c.expect(uri, rules[1])
		times = append(times, time.Since(begin))
		slices.Reverse(rules)
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
	b.ReportMetric(before, "MiB-before")
	b.ReportMetric(heap(), "MiB-after")
}
