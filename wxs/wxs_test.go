package wxs_test

import (
	"context"
	"fmt"

	"github.com/wixcond/wixcond/wxs"
)

func ExampleConditions() {
	conditions, err := wxs.Conditions(context.Background(), []string{"../testdata/demo/Parts.wxs"}, wxs.Options{})
	for _, c := range conditions {
		fmt.Println(c.Line, c.Element, c.Dialect, c.Text)
	}
	fmt.Println(err)
	// Output:
	// 15 Component msi VersionNT64
	// <nil>
}
