<testsuites><testsuite name="pay" hostname="firefox"><testcase classname="pay" name="rounds"><failure/></testcase>
<testcase classname="pay" name="adds"><failure/></testcase><testcase classname="pay" name="adds"/></testsuite>
<testsuite name="pay" hostname="webkit"><testcase classname="pay" name="rounds"/><testcase classname="pay" name="waits" result="skipped"/></testsuite>
<testsuite name="cart"><error/></testsuite></testsuites>
