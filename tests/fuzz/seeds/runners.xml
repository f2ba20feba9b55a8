<testsuites><testsuite name="shop">
<testcase classname="shop" name="known"><skipped message="TEST_CASE tagged with !mayfail"/><failure/></testcase>
<testcase classname="shop" name="later"><skipped type="todo"/><failure/></testcase>
<testcase classname="shop" name="torn"><skipped type="pytest.xfail"/><error/></testcase>
<testcase name="unbuilt" status="notrun"><skipped message="Unable to find executable"/></testcase>
<testcase name="gpu" status="notrun"><skipped message="SKIP_RETURN_CODE=77"/></testcase>
<testcase path="/pay/rounds"><status result="failed"/></testcase>
<testcase classname="shop" name="TestPay/Order@6e576b5a &gt; 0xc000012345"/>
</testsuite></testsuites>
