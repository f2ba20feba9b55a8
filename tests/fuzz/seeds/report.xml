<testsuite name="s"><testcase classname="a" name="b"><failure/></testcase><testcase name="c" status="disabled"/></testsuite>
