<testng-results total="5" passed="2" failed="1" skipped="1" retried="1">
<suite name="Shop"><test name="Unit">
<class name="shop.Pay">
<test-method name="open" is-config="true" status="PASS"/>
<test-method name="rounds" status="FAIL"><params><param index="0"><value>
<![CDATA[1.5]]>
</value></param></params></test-method>
<test-method name="rounds" status="PASS"><params><param index="0"><value>2</value></param></params></test-method>
<test-method name="refunds" status="SKIP" retried="true"/>
<test-method name="refunds" status="PASS"/>
</class>
<class name="shop.Cart">
<test-method name="connect" is-config="true" status="FAIL"/>
<test-method name="adds" status="SKIP"/>
</class>
</test></suite>
</testng-results>
